// Sorts the components of a brep into solids, cavities and sheets. Which side of a face is outside
// is found by counting crossings, which needs no flag in the file to be right.
#include "geometry/breps/brep.h"

#include <algorithm>

#include "geometry/breps/brep_faces.h"
#include "geometry/surfaces/face_set.h"

namespace ifcsdf {
namespace {

/// Roughly, from a grid of samples.
double sampled_area(const Face& face) {
  constexpr int steps = 24;
  const Box box = bounds_of(face.cell);
  const glm::dvec2 step = glm::dvec2{box.size()} / double{steps};
  double sum = 0;
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const glm::dvec2 uv = glm::dvec2{box.min} + (glm::dvec2{i, j} + 0.5) * step;
      if (!face.contains(uv)) continue;
      const auto across = [&](glm::dvec2 by) {
        return face.surface.point(uv + by / 2.0) - face.surface.point(uv - by / 2.0);
      };
      sum += glm::length(glm::cross(across({step.x, 0}), across({0, step.y})));
    }
  }
  return sum;
}

/// Offers points just in front of the face and just behind it, until `accept` takes a pair. They
/// are beside its border, ever nearer, so that even a narrow face has some.
template <class Accept>
bool find_probes(const Face& face, const Accept& accept) {
  const double lift = 2 * tolerance::max_precision;
  const auto offer = [&](glm::dvec2 uv) {
    const glm::dvec3 p = face.surface.point(uv);
    const glm::dvec3 step = lift * face.surface.normal(uv);
    return face.contains(uv) && accept(p + step, p - step);
  };
  if (offer(glm::mix(face.centre(), face.cell[0], 0.1173))) return true;
  const Curve border = face.border();
  for (double inset = glm::length(face.bounds().size()) / 8; inset > lift / 8; inset /= 4) {
    for (std::size_t i = 0; i < border.size(); i += 1 + border.size() / 8) {
      const glm::dvec3 p = border[i].point(0.4713);
      const glm::dvec3 aside = inset * glm::normalize(glm::cross(face.surface.project(p).normal,
                                                                 border[i].derivative(0.4713)));
      for (const glm::dvec3& q : {p + aside, p - aside}) {
        if (is_finite(q) && offer(face.surface.parameters(q, face.centre()))) return true;
      }
    }
  }
  return false;
}

struct SortedShell {
  std::shared_ptr<Shell> shell;
  bool faced_inward = false;
  glm::dvec3 inner_point{0};
};

/// Turns each face outward, and returns how many went against the majority.
std::size_t turn_outward(SortedShell& sorted, const Faceting& faceting) {
  Shell& shell = *sorted.shell;
  std::vector<Face> faces = shell.faces();
  std::size_t inward = 0;
  std::size_t count = 0;
  for (auto first = faces.begin(); first != faces.end(); ++count) {
    const std::span bands{first, std::find_if(first, faces.end(),
                                              [&](const Face& f) { return f.tag != first->tag; })};
    first += std::ssize(bands);
    double lead = 0;
    const auto decides = [&](glm::dvec3 front, glm::dvec3 back) {
      faceting.spend(16);
      lead = shell.enclosure(back) - shell.enclosure(front);
      sorted.inner_point = lead > 0 ? back : front;
      return std::abs(lead) >= (shell.kind == Shell::Kind::closed ? 0.75 : 0.25);
    };
    if (std::ranges::none_of(bands, [&](const Face& face) { return find_probes(face, decides); })) {
      throw BrepError{bands[0].tag, "neither of its sides is plainly inside its shell"};
    }
    if (lead > 0) continue;
    ++inward;
    for (Face& face : bands) face = face.reversed();
  }
  if (inward > 0) shell.curved = std::make_shared<FaceSet>(std::move(faces));
  sorted.faced_inward = 2 * inward > count;
  return std::min(inward, count - inward);
}

Shell::Kind kind_of(const BrepComponent& component) {
  if (component.free_edges.empty()) return Shell::Kind::closed;
  double area = 0;
  for (const Face& face : component.faces) area += sampled_area(face);
  return component.hole_area <= Shell::max_hole_share * area ? Shell::Kind::cracked
                                                             : Shell::Kind::open;
}

void translate(Brep& brep, glm::dvec3 by) {
  for (glm::dvec3& vertex : brep.vertices) vertex += by;
  for (Brep::Edge& edge : brep.edges) {
    edge.curve = transformed(std::move(edge.curve), Affine{.origin = by}.matrix());
  }
  for (Brep::BoundedFace& face : brep.faces) {
    for (SweptSurface& surface : face.surfaces) surface.translate(by);
  }
}

/// A shell is a cavity of the smallest one around it, if the two were turned opposite ways.
void nest(std::vector<SortedShell> shells, ExactShells& result) {
  std::ranges::stable_sort(shells, std::greater{}, [](const SortedShell& sorted) {
    return glm::length(sorted.shell->bounds().size());
  });
  std::vector<const SortedShell*> outers;
  for (const SortedShell& sorted : shells) {
    const auto parent = std::find_if(outers.rbegin(), outers.rend(), [&](const SortedShell* outer) {
      const Box box = sorted.shell->bounds();
      return outer->faced_inward != sorted.faced_inward &&
             outer->shell->bounds().contains(box.min) && outer->shell->bounds().contains(box.max) &&
             outer->shell->contains(sorted.inner_point);
    });
    if (parent != outers.rend()) {
      result.bodies[outers.rend() - parent - 1].voids.push_back(sorted.shell);
      continue;
    }
    if (sorted.faced_inward) result.remarks.emplace_back("the shell is inside out");
    result.bodies.push_back({sorted.shell, {}});
    outers.push_back(&sorted);
  }
}

}  // namespace

ExactShells exact_shells(Brep brep, const std::shared_ptr<const Mesh>& source,
                         const Faceting& faceting) {
  IFCSDF_EXPECT(!brep.faces.empty());
  ExactShells result{};
  if (!brep.vertices.empty()) {
    result.origin = brep.vertices[0];
  } else if (!brep.faces[0].surfaces.empty()) {
    result.origin = brep.faces[0].surfaces[0].frame().origin;
  }
  translate(brep, -result.origin);
  std::vector<BrepComponent> components = components_of(std::move(brep), faceting);
  if (components.empty()) throw BrepError{0, "it has no area"};
  std::vector<SortedShell> shells;
  std::size_t flipped = 0;
  for (BrepComponent& component : components) {
    // Loose faces may enclose something together, which only their facets tell.
    if (!component.free_edges.empty() && !result.free_edges.empty()) {
      throw BrepError{component.faces[0].tag, "it is not joined to the rest of its shell"};
    }
    result.free_edges.insert(result.free_edges.end(), component.free_edges.begin(),
                             component.free_edges.end());
    SortedShell& sorted = shells.emplace_back(SortedShell{std::make_shared<Shell>()});
    sorted.shell->kind = kind_of(component);
    sorted.shell->source = source;
    sorted.shell->curved = std::make_shared<FaceSet>(std::move(component.faces));
    if (sorted.shell->kind == Shell::Kind::open) {
      result.remarks.push_back(std::string{components.size() > 1 ? "a part of " : ""} +
                               "the surface encloses nothing, so its distance is unsigned");
      continue;
    }
    flipped += turn_outward(sorted, faceting);
    if (sorted.shell->kind == Shell::Kind::cracked) {
      result.remarks.emplace_back("the shell has cracks or missing faces");
    }
  }
  if (flipped > 0) {
    result.remarks.push_back("the shell has " + std::to_string(flipped) +
                             " of its faces turned the wrong way");
  }
  nest(std::move(shells), result);
  return result;
}

}  // namespace ifcsdf

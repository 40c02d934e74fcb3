// Sorts the components of a brep into solids, cavities and sheets. Which side of a face is outside
// is found by counting crossings, which needs no flag in the file to be right.
#include "geometry/breps/brep.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/breps/brep_faces.h"
#include "geometry/breps/edge_fit.h"
#include "geometry/breps/face_region.h"
#include "geometry/surfaces/face_set.h"

namespace ifcsdf {
namespace {

/// How much greater the share of rays must be that find a point enclosed on one side of a face than
/// on the other. A few may graze an edge.
constexpr double decisive_lead = 0.75;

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

using Bands = std::vector<Face>;

std::shared_ptr<const FaceSet> gathered(std::span<const Bands> faces) {
  std::vector<Face> all;
  for (const Bands& bands : faces) all.insert(all.end(), bands.begin(), bands.end());
  return std::make_shared<FaceSet>(std::move(all));
}

/// Turns the faces of a closed shell outward. Returns how many of the first `given`, which are not
/// caps, went against the majority.
std::size_t turn_outward(SortedShell& sorted, std::span<Bands> faces, std::size_t given,
                         const Faceting& faceting) {
  Shell& shell = *sorted.shell;
  std::size_t inward = 0;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    double lead = 0;
    const auto decides = [&](glm::dvec3 front, glm::dvec3 back) {
      faceting.spend(16);
      lead = shell.enclosure(back) - shell.enclosure(front);
      sorted.inner_point = lead > 0 ? back : front;
      return std::abs(lead) >= decisive_lead;
    };
    if (std::ranges::none_of(faces[i],
                             [&](const Face& face) { return find_probes(face, decides); })) {
      throw BrepError{faces[i][0].tag, "neither of its sides is plainly inside its shell"};
    }
    if (lead > 0) continue;
    inward += i < given ? 1 : 0;
    for (Face& face : faces[i]) face = face.reversed();
  }
  shell.curved = gathered(faces);
  sorted.faced_inward = 2 * inward > given;
  return std::min(inward, given - inward);
}

double sampled_area(std::span<const Bands> faces) {
  double sum = 0;
  for (const Bands& bands : faces) {
    for (const Face& face : bands) sum += sampled_area(face);
  }
  return sum;
}

/// Closes the component's holes with flat faces, unless they are so large that it is a sheet.
/// Returns whether it did. Rims in one plane get one cap, as the two at the end of a pipe need.
bool add_caps(BrepComponent& component, const Faceting& faceting) {
  const std::uint32_t tag = component.faces[0][0].tag;
  std::vector<std::pair<SweptSurface, FaceLoops>> planes;
  double warped_area = 0;
  bool warped = false;
  for (const Curve& rim : component.rims) {
    const std::vector<glm::dvec3> points = samples_of(rim);
    const glm::dvec3 twice = area_vector(points);
    const auto holds = [&](const auto& plane) {
      return misfit(points, plane.first) <= tolerance::max_precision;
    };
    faceting.spend(static_cast<double>(planes.size()));
    auto plane = std::ranges::find_if(planes, holds);
    if (plane == planes.end() && glm::length(twice) > 0) {
      plane = planes.insert(plane, {SweptSurface{Placement::from_axis(points[0], twice)}, {}});
    }
    if (plane != planes.end() && holds(*plane)) {
      plane->second.loops.push_back(rim);
    } else {
      warped = true;
      warped_area += glm::length(twice) / 2;
    }
  }
  std::vector<Bands> caps;
  for (const auto& [surface, loops] : planes) {
    for (Face& cap : loops.loops.empty() ? Bands{} : enclosed_faces(surface, loops, faceting)) {
      cap.tag = tag;
      caps.push_back({cap});
    }
  }
  if (sampled_area(caps) + warped_area > Shell::max_hole_share * sampled_area(component.faces))
    return false;
  if (warped) throw Error{"its shell has a hole that is not flat"};
  component.faces.insert(component.faces.end(), caps.begin(), caps.end());
  return true;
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
      return sorted.shell->kind == Shell::Kind::closed &&
             outer->faced_inward != sorted.faced_inward &&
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
  std::vector<BrepComponent> components = components_of(std::move(brep), faceting, result.remarks);
  if (components.empty()) throw BrepError{0, "it has no area"};
  std::vector<SortedShell> shells;
  std::size_t flipped = 0;
  for (BrepComponent& component : components) {
    // Loose faces may enclose something together, which only their facets tell.
    if (!component.free_edges.empty() && !result.free_edges.empty()) {
      throw BrepError{component.faces[0][0].tag, "it is not joined to the rest of its shell"};
    }
    result.free_edges.insert(result.free_edges.end(), component.free_edges.begin(),
                             component.free_edges.end());
    SortedShell& sorted = shells.emplace_back(SortedShell{std::make_shared<Shell>()});
    Shell& shell = *sorted.shell;
    const std::size_t given = component.faces.size();
    if (!component.rims.empty()) {
      blaming(component.faces[0][0].tag, [&] {
        shell.flaws = add_caps(component, faceting) ? Shell::holes : Shell::no_inside;
      });
    }
    shell.kind = shell.flaws == Shell::no_inside ? Shell::Kind::open : Shell::Kind::closed;
    shell.source = source;
    shell.curved = gathered(component.faces);
    if (shell.kind == Shell::Kind::closed)
      flipped += turn_outward(sorted, component.faces, given, faceting);
  }
  if (flipped > 0) {
    result.remarks.push_back("the shell has " + std::to_string(flipped) +
                             " of its faces turned the wrong way");
  }
  nest(std::move(shells), result);
  return result;
}

}  // namespace ifcsdf

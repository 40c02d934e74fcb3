// Sorts the connected components of a mesh into solids, cavities and sheets: `bodies_of` in
// shell.h.
//
// A watertight component is a solid. The others are tried together, then alone, and then what is
// left of them together again. They make a solid if their holes are small or if they stop most
// rays. Its holes get caps if they can, and otherwise it is cracked. Whatever remains is a sheet.

#include <algorithm>
#include <numeric>

#include "geometry/shells/convex_pieces.h"
#include "geometry/shells/holes.h"
#include "geometry/shells/mesh_topology.h"
#include "geometry/shells/shell.h"
#include "geometry/shells/single_cover.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

using Faces = std::vector<std::uint32_t>;

/// The shares of rays that unconnected faces must catch to have an inside: all together, and what
/// is left of them after those that have one of their own.
constexpr double tight_enclosure = 0.93;
constexpr double loose_enclosure = 0.8;

/// If this share of the faces had to be turned over, the writer turned them at random.
constexpr double random_turning = 0.25;

class ShellClassifier {
 public:
  ShellClassifier(Mesh mesh, double precision, std::vector<std::string>& remarks)
      : mesh_{single_cover(mesh, precision, remarks)},
        precision_{precision},
        remarks_{remarks},
        used_(mesh_.faces.size()) {
    if (!mesh.colours.empty() || !mesh.styles.empty() || !mesh.texture_coordinates.empty()) {
      source_ = std::make_shared<Mesh>(std::move(mesh));
    }
  }

  std::vector<ShellBody> find() {
    std::vector<Faces> unsealed;
    for (const Faces& component : mesh_.components) {
      if (!add_if_watertight(component)) unsealed.push_back(component);
    }
    if (!unsealed.empty()) add_unsealed(unsealed);
    std::vector<ShellBody> bodies = nest_cavities();
    if (!open_.empty()) {
      if (std::shared_ptr<Shell> surface = shell_of(open_, Shell::Kind::open);
          !surface->polygons.empty()) {
        surface->flaws = Shell::no_inside;
        bodies.push_back({std::move(surface), {}});
      }
    }
    if (bodies.empty()) throw Error{"the shell has no area"};
    return bodies;
  }

 private:
  struct SolidShell {
    std::shared_ptr<const Shell> shell;
    Box box;
    bool faced_inward;
  };

  void remark(const std::string& text) {
    if (std::ranges::find(remarks_, text) == remarks_.end()) remarks_.push_back(text);
  }

  /// Slivers that are no wider than the precision are no holes.
  bool add_if_watertight(const Faces& faces) {
    const Holes holes{mesh_, faces, precision_};
    if (holes.only_by_orientation()) {
      add_solid(faces, Holes::Caps{}, false);
      return true;
    }
    const double limit = precision_ * holes.length();
    const std::optional<Holes::Caps> caps = holes.area() <= limit ? holes.caps() : std::nullopt;
    if (!caps || caps->area > limit) return false;
    add_solid(faces, caps);
    return true;
  }

  /// None unless the holes are small, and can be closed.
  [[nodiscard]] std::optional<Holes::Caps> caps_for(const Faces& faces) const {
    const Holes holes{mesh_, faces, precision_};
    const double limit = Shell::max_hole_share * area_of(faces);
    std::optional<Holes::Caps> caps = holes.area() <= limit ? holes.caps() : std::nullopt;
    if (caps && caps->area > limit) caps.reset();
    return caps;
  }

  [[nodiscard]] double area_of(const Faces& faces) const {
    double sum = 0;
    for (const std::uint32_t face : faces) {
      sum += glm::length(mesh_.area_vector(mesh_.loops_of(face)[0])) / 2;
    }
    return sum;
  }

  /// The triangle with its neighbour across its longest side, if the two make a flat convex quad.
  bool merge_triangles(std::uint32_t face, Loop& triangle) {
    const Mesh::Loop& loop = mesh_.loops_of(face)[0];
    const auto length = [&](int side) {
      return glm::distance(triangle[side], triangle[(side + 1) % 3]);
    };
    const int side = std::max({0, 1, 2}, [&](int a, int b) { return length(a) < length(b); });
    const std::uint32_t other = mesh_.neighbours[loop.first + side];
    if (other == MeshTopology::none || used_[other] || mesh_.loops_of(other).size() > 1 ||
        mesh_.loops_of(other)[0].count > 3) {
      return false;
    }
    std::array quad{triangle[side], triangle[side], triangle[(side + 1) % 3],
                    triangle[(side + 2) % 3]};
    mesh_.for_each_edge(other, [&](std::uint32_t, std::uint32_t vertex, std::uint32_t) {
      if (mesh_.vertices[vertex] != quad[0] && mesh_.vertices[vertex] != quad[2]) {
        quad[1] = mesh_.vertices[vertex];
      }
    });
    if (!is_flat_and_convex(quad, precision_ / 2)) return false;
    triangle.assign(quad.begin(), quad.end());
    used_[other] = true;
    return true;
  }

  std::shared_ptr<Shell> shell_of(const Faces& faces, Shell::Kind kind) {
    auto shell = std::make_shared<Shell>();
    shell->kind = kind;
    shell->source = source_;
    std::uint32_t tag = 0;
    shell->precision = precision_;
    const std::function add = [&](std::span<const glm::dvec3> piece) { shell->add(piece, tag); };
    for (const std::uint32_t face : faces) used_[face] = false;
    std::vector<Loop> loops;
    for (const std::uint32_t face : faces) {
      if (used_[face]) continue;
      used_[face] = true;
      tag = mesh_.faces[face].source;
      mesh_.read_loops(face, loops);
      if (!source_ && loops.size() == 1 && loops[0].size() == 3 &&
          merge_triangles(face, loops[0])) {
        add(loops[0]);
      } else if (!for_each_convex_piece(loops, precision_ / 2, add)) {
        shell->oriented = false;
      }
    }
    return shell;
  }

  /// Points just in front of a face and just behind it, if it is a convex one.
  [[nodiscard]] std::array<glm::dvec3, 2> probes(std::span<const glm::dvec3> polygon) const {
    glm::dvec3 middle{0};
    for (const glm::dvec3& p : polygon) {
      middle += (p - polygon[0]) / static_cast<double>(polygon.size());
    }
    const glm::dvec3 step = 10 * precision_ * glm::normalize(area_vector(polygon));
    return {polygon[0] + middle + step, polygon[0] + middle - step};
  }

  /// Over a sample of the faces, by area: how enclosed their front sides are, and their backs, and
  /// the more enclosed of the two.
  [[nodiscard]] glm::dvec3 enclosure(const Shell& sampled, const Shell& whole) const {
    const std::size_t samples = std::min<std::size_t>(24, 2 * sampled.polygons.size());
    std::vector<double> areas;
    for (const Shell::Polygon& polygon : sampled.polygons) {
      areas.push_back(glm::length(area_vector(sampled.corners_of(polygon))));
    }
    std::partial_sum(areas.begin(), areas.end(), areas.begin());
    glm::dvec3 sum{0};
    for (std::size_t i = 0; i < samples; ++i) {
      const auto chosen = std::lower_bound(
          areas.begin(), areas.end() - 1,
          areas.back() * (static_cast<double>(i) + 0.5) / static_cast<double>(samples));
      const auto [front, back] =
          probes(sampled.corners_of(sampled.polygons[chosen - areas.begin()]));
      const glm::dvec2 sides{whole.enclosure(front), whole.enclosure(back)};
      sum += glm::dvec3{sides, std::max(sides.x, sides.y)} / static_cast<double>(samples);
    }
    return sum;
  }

  /// Lobes that turn opposite ways may have no volume between them, and still have an inside.
  [[nodiscard]] bool has_inside(const Shell& shell, double volume, double area) const {
    if ((shell.oriented || shell.kind == Shell::Kind::cracked) &&
        std::abs(volume) > precision_ * area / 4)
      return !shell.polygons.empty();
    const std::size_t stride = 1 + shell.polygons.size() / 24;
    for (std::size_t i = 0; i < shell.polygons.size(); i += stride) {
      const auto [front, back] = probes(shell.corners_of(shell.polygons[i]));
      if (shell.kind == Shell::Kind::closed && shell.contains(front) != shell.contains(back))
        return true;
    }
    return false;
  }

  /// It is closed if it has caps for all its holes, and otherwise cracked.
  void add_solid(const Faces& faces, const std::optional<Holes::Caps>& caps, bool oriented = true) {
    std::shared_ptr<Shell> shell =
        shell_of(faces, caps ? Shell::Kind::closed : Shell::Kind::cracked);
    shell->flaws = Shell::cracks;
    shell->oriented = shell->oriented && oriented;
    if (caps) {
      const std::size_t given = shell->polygons.size();
      for (const Holes::Cap& cap : caps->triangles) shell->add(cap.corners, cap.face);
      shell->cap_count = static_cast<std::uint32_t>(shell->polygons.size() - given);
      shell->flaws = (caps->wide ? Shell::holes : 0) | (caps->warped ? Shell::warped_holes : 0);
      shell->manifold =
          std::ranges::none_of(faces, [&](std::uint32_t face) { return mesh_.irregular[face]; });
      if (!caps->wide && caps->area > precision_ * std::sqrt(area_of(faces)))
        remark("the shell has cracks, which were closed");
    }
    const double volume = shell->volume();
    // Before any ray is cast, since the first one indexes the corners as they then are.
    for (const Shell::Polygon& polygon : shell->polygons) {
      if (volume < 0) {
        std::ranges::reverse(std::span{shell->corners}.subspan(polygon.first, polygon.count));
      }
    }
    if (!has_inside(*shell, volume, area_of(faces))) {
      open_.insert(open_.end(), faces.begin(), faces.end());
      return;
    }
    shell->corners.shrink_to_fit();
    shell->polygons.shrink_to_fit();
    solids_.push_back({shell, shell->bounds(), volume < 0});
  }

  /// Adds the components as one body, if together they enclose enough.
  bool add_together(const std::vector<Faces>& components, double needed) {
    Faces all;
    for (const Faces& component : components) {
      all.insert(all.end(), component.begin(), component.end());
    }
    if (components.size() < 2) return false;
    if (add_if_watertight(all)) return true;
    // Those that can each be closed, and have no crack between them, are solids of their own.
    if (!Holes{mesh_, all, precision_}.has_crack_between_loops() &&
        std::ranges::all_of(components,
                            [&](const Faces& each) { return caps_for(each).has_value(); })) {
      return false;
    }
    const std::shared_ptr<const Shell> whole = shell_of(all, Shell::Kind::cracked);
    if (enclosure(*whole, *whole).z < needed) return false;
    for (const Faces& component : components) {
      const glm::dvec3 sides = enclosure(*shell_of(component, Shell::Kind::cracked), *whole);
      for (const std::uint32_t face : component) {
        if (sides.x > sides.y) mesh_.flip(face);
      }
    }
    add_solid(all, caps_for(all));
    return true;
  }

  void add_unsealed(const std::vector<Faces>& components) {
    if (add_together(components, tight_enclosure)) return;
    std::vector<Faces> rest;
    for (const Faces& component : components) {
      if (Holes{mesh_, component, precision_}.area() <=
          Shell::max_hole_share * area_of(component)) {
        add_solid(component, caps_for(component));
      } else {
        rest.push_back(component);
      }
    }
    if (rest.empty() || add_together(rest, loose_enclosure)) return;
    for (const Faces& component : rest) {
      open_.insert(open_.end(), component.begin(), component.end());
    }
  }

  /// A shell is a cavity of the smallest one around it, if the two were turned opposite ways, and
  /// not by chance.
  std::vector<ShellBody> nest_cavities() {
    std::ranges::stable_sort(solids_, std::greater{},
                             [](const SolidShell& solid) { return glm::length(solid.box.size()); });
    const bool mixed = mesh_.flipped_share < random_turning &&
                       std::ranges::any_of(solids_, [&](const SolidShell& solid) {
                         return solid.faced_inward != solids_[0].faced_inward;
                       });
    std::vector<ShellBody> bodies;
    std::vector<const SolidShell*> outers;
    for (const SolidShell& solid : solids_) {
      const auto encloses = [&](const SolidShell* outer) {
        // A hole whose ends are written as faces is a cavity that is flush with the surface.
        const Box room = outer->box.padded(precision_);
        return outer->faced_inward != solid.faced_inward && room.contains(solid.box.min) &&
               room.contains(solid.box.max) &&
               std::ranges::all_of(solid.shell->polygons, [&](const Shell::Polygon& polygon) {
                 return outer->shell->contains(probes(solid.shell->corners_of(polygon))[1]);
               });
      };
      const auto parent =
          mixed ? std::find_if(outers.rbegin(), outers.rend(), encloses) : outers.rend();
      if (parent != outers.rend()) {
        bodies[outers.rend() - parent - 1].voids.push_back(solid.shell);
        continue;
      }
      if (solid.faced_inward) remark("the shell is inside out");
      bodies.push_back({solid.shell, {}});
      outers.push_back(&solid);
    }
    return bodies;
  }

  MeshTopology mesh_;
  double precision_;
  std::vector<std::string>& remarks_;
  std::vector<bool> used_;  ///< Faces that are in the shell being made.
  std::shared_ptr<const Mesh> source_;
  std::vector<SolidShell> solids_;
  Faces open_;
};

}  // namespace

std::vector<ShellBody> bodies_of(Mesh mesh, double precision, std::vector<std::string>& remarks) {
  return ShellClassifier{std::move(mesh), precision, remarks}.find();
}

}  // namespace ifcsdf

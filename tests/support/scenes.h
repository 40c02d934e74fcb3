#pragma once

#include "ifcsdf/circle.h"
#include "ifcsdf/error.h"
#include "ifcsdf/scene.h"
#include "support/catch.h"
#include "support/random.h"

namespace ifcsdf::test {

inline constexpr double half_turn = std::numbers::pi;

inline Solid cuboid(glm::dvec3 low, glm::dvec3 high) {
  return Solid{Block{high - low}}.placed({low});
}

inline Solid rod(glm::dvec3 from, glm::dvec3 to, double radius) {
  return Solid{Cylinder{radius, glm::distance(from, to)}}.placed(
      Placement::from_axis(from, to - from));
}

inline Solid ball(glm::dvec3 centre, double radius) {
  return Solid{Sphere{radius}}.placed({centre});
}

inline Scene scene_of(std::initializer_list<Solid> solids, double precision = default_precision) {
  std::vector<Element> elements;
  for (const Solid& solid : solids) elements.push_back({solid});
  return Scene{std::move(elements), precision};
}

inline double distance_to(const Solid& solid, glm::dvec3 p) {
  return scene_of({solid}).signed_distance(p);
}

/// The closed form, negative inside.
inline double distance_to_box(const Box& box, glm::dvec3 p) {
  const glm::dvec3 past = glm::max(box.min - p, p - box.max);
  return glm::length(glm::max(past, 0.0)) + std::min(std::max({past.x, past.y, past.z}), 0.0);
}

inline std::vector<Hit> crossings_of(const Scene& scene, const Ray& ray) {
  return scene.crossings({&ray.origin.x, 1}, {&ray.direction.x, 1})[0];
}

/// The six faces of a box, turned outward, each with vertices of its own.
inline void add_box(Mesh& mesh, glm::dvec3 low, glm::dvec3 high) {
  for (const auto& face : {std::array{0, 4, 6, 2},
                           {1, 3, 7, 5},
                           {0, 1, 5, 4},
                           {2, 6, 7, 3},
                           {0, 2, 3, 1},
                           {4, 5, 7, 6}}) {
    std::vector<std::uint32_t> loop;
    for (const int corner : face) {
      loop.push_back(static_cast<std::uint32_t>(mesh.vertices.size()));
      mesh.vertices.push_back(glm::mix(low, high, glm::bvec3{corner & 1, corner & 2, corner & 4}));
    }
    mesh.add_face(loop);
  }
}

inline auto Near(double expected, double margin = 1e-9) { return WithinAbs(expected, margin); }

/// One of each kind of patch, and of each way that faces meet, within about 4 m of the origin.
inline std::vector<Solid> assortment() {
  const Profile angle = Profile::polygon(
      std::vector<glm::dvec2>{{0, 0}, {1, 0}, {1, 0.2}, {0.2, 0.2}, {0.2, 1}, {0, 1}});
  const Curve hook{Segment::line({0, 0, 0}, {1, 0, 0}),
                   Segment::arc({1, 0, 0}, {1.4, 0.4, 0}, {1, 0.8, 0})};
  Mesh mesh;
  add_box(mesh, {0, 0, 0}, {1, 1, 0.5});
  glm::dmat4 squash{1};
  squash[0][0] = 1.7;
  squash[2][1] = 0.4;
  const std::vector<Solid> solids{
      Block{{1, 0.6, 0.3}},
      Sphere{0.6},
      Cylinder{0.4, 1},
      Cone{0.5, 1.2},
      Pyramid{{1, 0.7}, 0.9},
      Solid::extrusion(angle, {0.3, 0, -0.8}),
      Solid::revolution(angle, {-0.2, 0}, {0, 1}, 2),
      Solid::swept_disk(hook, 0.15, 0.1),
      Solid::swept_disk(
          {Segment::line({0, 0, 0}, {1, 0, 0}), Segment::line({1, 0, 0}, {1.2, 1, 0})}, 0.1),
      Solid::shell(mesh) - rod({0.5, 0.5, -1}, {0.6, 0.4, 1}, 0.3),
      (Solid{Cone{0.6, 1}} | ball({0.2, 0, 0.5}, 0.4)) - rod({-1, 0, 0.3}, {1, 0.1, 0.4}, 0.2),
      (Solid{Sphere{0.5}} - cuboid({0, 0, 0}, {1, 1, 1})).transformed(squash),
  };
  Random random{7};
  std::vector<Solid> placed;
  placed.reserve(solids.size());
  for (const Solid& solid : solids) placed.push_back(solid.placed(random.placement(2)));
  return placed;
}

inline Scene assorted_scene(const Placement& placement = {}) {
  std::vector<Element> elements;
  for (const Solid& solid : assortment()) elements.push_back({solid.placed(placement)});
  return Scene{std::move(elements)};
}

}  // namespace ifcsdf::test

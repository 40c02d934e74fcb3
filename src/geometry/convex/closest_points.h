// The closest points of two convex hulls, by GJK (Gilbert, Johnson and Keerthi, 1988).
#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>
#include <span>

namespace ifcsdf {

struct PointPair {
  glm::dvec3 a;
  glm::dvec3 b;

  [[nodiscard]] double distance() const { return glm::distance(a, b); }
};

/// Of the hulls of two sets of points, neither of which is empty. They coincide if the hulls meet.
[[nodiscard]] PointPair closest_points(std::span<const glm::dvec3> a,
                                       std::span<const glm::dvec3> b);

}  // namespace ifcsdf

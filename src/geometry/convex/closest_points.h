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

/// The point of a flat convex polygon that is nearest to another, which is quicker to find. The
/// corners are in order, either way round. With a normal of zero, only the sides count.
[[nodiscard]] glm::dvec3 closest_point_on_polygon(std::span<const glm::dvec3> corners,
                                                  glm::dvec3 normal, glm::dvec3 p);

}  // namespace ifcsdf

#pragma once

#include <array>

#include "geometry/affine.h"
#include "ifcsdf/ray.h"

/// What the five primitives share: all are convex, and three are round.
namespace ifcsdf {

inline constexpr Interval whole_line{-infinity, infinity};

template <class Vector>
[[nodiscard]] Vector nearest_on_segment(Vector p, Vector a, Vector b) {
  const Vector along = b - a;
  const double length2 = glm::dot(along, along);
  return length2 > 0 ? a + along * glm::clamp(glm::dot(p - a, along) / length2, 0.0, 1.0) : a;
}

/// Narrows `span` to where normal · p ≤ offset.
[[nodiscard]] inline Interval clip_by_plane(Interval span, const Ray& ray, glm::dvec3 normal,
                                            double offset) {
  const double height = glm::dot(normal, ray.origin) - offset;
  const double climb = glm::dot(normal, ray.direction);
  if (climb == 0) return height > 0 ? Interval{} : span;
  if (climb > 0) return {span.min, std::min(span.max, -height / climb)};
  return {std::max(span.min, -height / climb), span.max};
}

[[nodiscard]] inline Interval clip_by_box(Interval span, const Ray& ray, const Box& box) {
  const glm::dmat3 axes{1};
  for (int axis = 0; axis < 3; ++axis) {
    span = clip_by_plane(span, ray, axes[axis], box.max[axis]);
    span = clip_by_plane(span, ray, -axes[axis], -box.min[axis]);
  }
  return span;
}

/// Narrows `span` to where the ray is within `radius` of the origin.
[[nodiscard]] inline Interval clip_by_ball(Interval span, const Ray& ray, double radius) {
  const double speed2 = glm::dot(ray.direction, ray.direction);
  if (speed2 == 0) return glm::length(ray.origin) > radius ? Interval{} : span;
  const double closest = -glm::dot(ray.origin, ray.direction) / speed2;
  const double room = square(radius) - glm::dot(ray.at(closest), ray.at(closest));
  if (room < 0) return {};
  const double half = std::sqrt(room / speed2);
  return {std::max(span.min, closest - half), std::min(span.max, closest + half)};
}

/// (distance from the z axis, z).
[[nodiscard]] inline glm::dvec2 to_meridian(glm::dvec3 p) {
  return {std::sqrt(p.x * p.x + p.y * p.y), p.z};
}

/// The vector `v` of the half-plane through `p`, in space.
[[nodiscard]] inline glm::dvec3 from_meridian(glm::dvec2 v, glm::dvec3 p) {
  const double rho = to_meridian(p).x;
  return {v.x * (rho > 0 ? glm::dvec2{p} / rho : glm::dvec2{1, 0}), v.y};
}

/// The share of a turn from the seam at +y, counter-clockwise.
[[nodiscard]] inline double turn_from_seam(glm::dvec3 p) {
  return glm::fract(std::atan2(-p.x, p.y) / full_turn);
}

/// A cap shows the disc cut from the image's square, upright as seen from outside.
[[nodiscard]] inline glm::dvec2 cap_coordinates(glm::dvec3 p, double radius, bool top) {
  return 0.5 + glm::dvec2{p.x, top ? p.y : -p.y} / (2 * radius);
}

}  // namespace ifcsdf

// Elementary geometry in plain doubles, which the primitives share with curves, surfaces and
// cameras: segments, clipped rays and meridians.
#pragma once

#include <array>

#include "geometry/affine.h"
#include "geometry/surfaces/face.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {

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

/// The faces that a polyline in (rho, z), with the material to its left, sweeps in a full turn
/// about z.
[[nodiscard]] inline std::vector<Face> lathe(std::initializer_list<glm::dvec2> meridian) {
  std::vector<Face> faces;
  for (const glm::dvec2* p = meridian.begin(); p + 1 != meridian.end(); ++p) {
    faces.push_back(Face::revolved(Segment::line({p[0], 0}, {p[1], 0}), full_turn));
  }
  return faces;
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

}  // namespace ifcsdf

// A ray in each lane, and the closed forms that clip rays to simple convex sets. A convex solid is
// an intersection of such sets, so its `clip` is one of these after another (Kay and Kajiya, 1986).
#if defined(IFCSDF_GEOMETRY_RAYS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_RAYS_INL_H
#undef IFCSDF_GEOMETRY_RAYS_INL_H
#else
#define IFCSDF_GEOMETRY_RAYS_INL_H
#endif

#include "base/lanes-inl.h"
#include "base/tolerances.h"
#include "ifcsdf/ray.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A range of the rays' parameter. It is empty where `near` is past `far`.
template <class Real>
struct Span {
  Real near;
  Real far;

  [[nodiscard]] HWY_INLINE static Span whole_line() { return {-infinity, infinity}; }
  [[nodiscard]] HWY_INLINE MaskOf<Real> contains(Real t) const { return t >= near && t <= far; }
};

/// Their directions have unit length, unless a map that changes lengths has moved them.
template <class Real>
struct Rays {
  Vec3<Real> origin;
  Vec3<Real> direction;

  [[nodiscard]] HWY_INLINE Vec3<Real> at(Real t) const { return origin.moved(direction, t); }

  /// In the frame that has this origin and this inverse of its axes.
  [[nodiscard]] HWY_INLINE Rays in(const glm::dvec3& frame_origin,
                                   const glm::dmat3& to_local) const {
    return {(origin - frame_origin).transformed(to_local), direction.transformed(to_local)};
  }
};

/// Narrows the span to where `height + t · climb` lies in the range, which may be unbounded.
template <class Real>
HWY_INLINE Span<Real> clip_by_slab(Span<Real> span, Real height, Real climb, Interval range) {
  // A ray that runs along a face is inside, whichever way it was rounded.
  const Real margin = select(abs(climb) < tolerance::parallel_ray, tolerance::ray_contact, 0.0);
  const Real inverse = 1.0 / nonzero(climb);
  const Real low = (range.min - margin - height) * inverse;
  const Real high = (range.max + margin - height) * inverse;
  return {max(span.near, min(low, high)), min(span.far, max(low, high))};
}

template <class Real>
HWY_INLINE Span<Real> clip_by_box(Span<Real> span, const Rays<Real>& rays, const Box& box) {
  span = clip_by_slab(span, rays.origin.x, rays.direction.x, {box.min.x, box.max.x});
  span = clip_by_slab(span, rays.origin.y, rays.direction.y, {box.min.y, box.max.y});
  return clip_by_slab(span, rays.origin.z, rays.direction.z, {box.min.z, box.max.z});
}

/// Narrows the span to where the rays are within `radius` of the origin. It is solved from their
/// closest approach, which keeps the digits of a ray that starts far away.
template <class Real>
HWY_INLINE Span<Real> clip_by_ball(Span<Real> span, const Rays<Real>& rays, double radius) {
  const Real inverse = 1.0 / max(rays.direction.dot(rays.direction), tolerance::tiny_square);
  const Real closest = -rays.origin.dot(rays.direction) * inverse;
  const Vec3<Real> nearest = rays.at(closest);
  const Real room = radius * radius - nearest.dot(nearest);
  const Real half = sqrt(positive_part(room) * inverse);
  return {max(span.near, closest - half),
          select(room < 0.0, -infinity, min(span.far, closest + half))};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

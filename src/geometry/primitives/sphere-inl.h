// The sphere's field, its crossing with rays and its texture mapping. Its centre is at the origin.
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_SPHERE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_SPHERE_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_SPHERE_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_SPHERE_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"
#include "geometry/texture_coordinates-inl.h"
#include "ifcsdf/sphere.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
HWY_INLINE FieldValue<Real> field(const Sphere& sphere, const Vec3<Real>& p) {
  const Real length = sqrt(p.dot(p));
  return {length - sphere.radius, select(length > tolerance::tiny_divisor,
                                         p * inverse_length(length), Vec3<Real>::of({0, 0, 1}))};
}

template <class Real>
HWY_INLINE Span<Real> clip(const Sphere& sphere, const Rays<Real>& rays) {
  return clip_by_ball(Span<Real>::whole_line(), rays, sphere.radius);
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Sphere& /*sphere*/, const Vec3<Real>& p) {
  return {turn_from_seam(p), 0.5 + atan2(p.z, axis_distance(p)) * (1 / pi)};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// Every primitive's `field`, `clip` and `texture_coordinates`, and the same for one point or ray in
// plain doubles. The public members, such as `Cone::distance`, call those, so they run the very
// code that the kernels run.
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_PRIMITIVES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_PRIMITIVES_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_PRIMITIVES_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_PRIMITIVES_INL_H
#endif

#include "geometry/primitives/block-inl.h"
#include "geometry/primitives/cone-inl.h"
#include "geometry/primitives/cylinder-inl.h"
#include "geometry/primitives/primitives.h"
#include "geometry/primitives/pyramid-inl.h"
#include "geometry/primitives/sphere-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <Primitive Type>
HWY_INLINE FieldValue<double> field_at(const Type& primitive, glm::dvec3 p) {
  return field(primitive, Vec3<double>::of(p));
}

template <Primitive Type>
HWY_INLINE glm::dvec2 texture_coordinates_at(const Type& primitive, glm::dvec3 p) {
  const auto [s, t] = texture_coordinates(primitive, Vec3<double>::of(p));
  return {s, t};
}

/// For a direction of any length.
template <Primitive Type>
Interval clip_line(const Type& primitive, const Ray& ray) {
  const double speed = glm::length(ray.direction);
  if (speed == 0)
    return primitive.distance(ray.origin) > 0 ? Interval{} : Interval{-infinity, infinity};
  const auto [near, far] = clip(primitive, Rays<double>{Vec3<double>::of(ray.origin),
                                                        Vec3<double>::of(ray.direction / speed)});
  return near <= far ? Interval{near / speed, far / speed} : Interval{};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

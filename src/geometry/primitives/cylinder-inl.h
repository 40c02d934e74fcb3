// The cylinder's field, its crossing with rays and its texture mapping. It stands on z = 0, about
// the z axis.
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_CYLINDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_CYLINDER_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_CYLINDER_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_CYLINDER_INL_H
#endif

#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"
#include "geometry/texture_coordinates-inl.h"
#include "ifcsdf/cylinder.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
HWY_INLINE FieldValue<Real> field(const Cylinder& cylinder, const Vec3<Real>& p) {
  const Real rho = axis_distance(p);
  PlanarValue<Real> section = quadrant(rho - cylinder.radius, max(-p.z, p.z - cylinder.height));
  section.y = copysign(section.y, p.z - cylinder.height / 2);
  return revolved(section, p, rho);
}

template <class Real>
HWY_INLINE Span<Real> clip(const Cylinder& cylinder, const Rays<Real>& rays) {
  const auto& [o, d] = rays;
  const Span<Real> between_caps =
      clip_by_slab(Span<Real>::whole_line(), o.z, d.z, {0, cylinder.height});
  return clip_by_ball(between_caps, Rays<Real>{{o.x, o.y, 0.0}, {d.x, d.y, 0.0}}, cylinder.radius);
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Cylinder& cylinder, const Vec3<Real>& p) {
  return select(axis_distance(p) - cylinder.radius >= max(-p.z, p.z - cylinder.height),
                Uv<Real>{turn_from_seam(p), p.z * (1 / cylinder.height)},
                cap_coordinates(p, cylinder.radius, p.z > cylinder.height / 2));
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

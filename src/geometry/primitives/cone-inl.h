// The cone's field, its crossing with rays and its texture mapping. It stands on z = 0, about the z
// axis, so its distance is that to two line segments in the half-plane (rho, z).
//
//     z
//     apex
//     │ ╲   side
//     │   ╲
//     └──── rim ── rho
//      base
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_CONE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_CONE_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_CONE_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_CONE_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"
#include "geometry/texture_coordinates-inl.h"
#include "ifcsdf/cone.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
HWY_INLINE FieldValue<Real> field(const Cone& cone, const Vec3<Real>& p) {
  const double slant = std::sqrt(cone.radius * cone.radius + cone.height * cone.height);
  const glm::dvec2 normal = glm::dvec2{cone.height, cone.radius} * (1 / slant);  // Of the side.
  const Real rho = axis_distance(p);
  const Real past_rim = rho - cone.radius;

  // From the side's nearest point: across the side, and past its rim or its apex.
  const Real across = past_rim * normal.x + p.z * normal.y;
  const Real along = p.z * normal.x - past_rim * normal.y;
  const Real past_end = along - min(positive_part(along), slant);
  const Real to_side2 = squared(across) + squared(past_end);
  const Real to_base2 = squared(positive_part(past_rim)) + squared(p.z);
  const Real length = sqrt(min(to_side2, to_base2));
  const Real distance = select(p.z > 0.0 && across < 0.0, -length, length);

  // Outside, the gradient points away from the nearest point. Elsewhere it is a face's normal.
  const auto on_side = to_side2 <= to_base2;
  const auto outside = distance > tolerance::on_surface;
  const Real inverse = inverse_length(length);
  const Real away_rho =
      select(on_side, across * normal.x - past_end * normal.y, positive_part(past_rim));
  const Real away_z = select(on_side, across * normal.y + past_end * normal.x, p.z);
  return revolved({distance, select(outside, away_rho * inverse, select(on_side, normal.x, 0.0)),
                   select(outside, away_z * inverse, select(on_side, normal.y, -1.0))},
                  p, rho);
}

template <class Real>
HWY_INLINE Span<Real> clip(const Cone& cone, const Rays<Real>& rays) {
  // The double cone is where x² + y² − (k z)² ≤ 0, measured from the apex. Along a ray, from its
  // closest approach to the apex, that is a t² + 2 b t + c ≤ 0.
  const Vec3<Real>& d = rays.direction;
  const Vec3<Real> from_apex = rays.origin - glm::dvec3{0, 0, cone.height};
  const Real closest = -from_apex.dot(d);
  const Vec3<Real> o = from_apex.moved(d, closest);
  const double k2 = squared(cone.radius / cone.height);
  const Real a = nonzero(d.x * d.x + d.y * d.y - k2 * d.z * d.z);
  const Real b = o.x * d.x + o.y * d.y - k2 * o.z * d.z;
  const Real c = o.x * o.x + o.y * o.y - k2 * o.z * o.z;
  const Real discriminant = b * b - a * c;
  const Real q = -(b + copysign(sqrt(positive_part(discriminant)), b));
  const Real one = q / a;
  const Real other = select(discriminant > 0.0, c / nonzero(q), one);
  const Real first = closest + min(one, other);
  const Real second = closest + max(one, other);

  // A ray that is steeper than the side stays in the lower cone, on one side of its roots.
  const auto steep = a < 0.0;
  const auto falls = d.z < 0.0;
  const Span<Real> in_cone{
      select(steep, select(falls, second, -infinity), first),
      select(steep, select(falls, infinity, first), select(discriminant < 0.0, -infinity, second))};
  return clip_by_slab(in_cone, rays.origin.z, d.z, {0, cone.height});
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Cone& cone, const Vec3<Real>& p) {
  // Below the base the gradient is -z to rounding, and on the side it points up.
  return select(field(cone, p).gradient.z < tolerance::relative_rounding - 1,
                cap_coordinates(p, cone.radius, p.z > cone.height),
                Uv<Real>{turn_from_seam(p), p.z * (1 / cone.height)});
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

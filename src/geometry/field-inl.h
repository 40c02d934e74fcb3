// What a field gives, and the ways to build a field in space from one in a plane.
//
// A *field* is a solid's exact signed distance as a function of a point in its local frame. Each is
// an overload of `field(shape, p)`, written once for a double and for lanes. The compiler drops the
// gradient wherever only the distance is used.
#if defined(IFCSDF_GEOMETRY_FIELD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_FIELD_INL_H
#undef IFCSDF_GEOMETRY_FIELD_INL_H
#else
#define IFCSDF_GEOMETRY_FIELD_INL_H
#endif

#include "base/lanes-inl.h"
#include "base/tolerances.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
struct FieldValue {
  Real distance;        ///< Negative inside.
  Vec3<Real> gradient;  ///< Of unit length. On the surface it is the outward normal.
};

/// The same in a plane.
template <class Real>
struct PlanarValue {
  Real distance;
  Real x;  ///< Of the gradient, as is y.
  Real y;
};

/// The field of the quadrant x ≤ 0, y ≤ 0. Given the distances to two solids whose surfaces meet at
/// right angles, that is the exact field of their intersection: a profile and a slab give a prism.
///
///             y
///         y   │ √(x² + y²)
///     ────────┼──────────── x
///   max(x, y) │   x
template <class Real>
HWY_INLINE PlanarValue<Real> quadrant(Real x, Real y) {
  const Real outside = sqrt(squared(positive_part(x)) + squared(positive_part(y)));
  const auto at_corner = min(x, y) > tolerance::on_surface;
  const Real inverse = inverse_length(outside);
  const Real along_x = select(x >= y, 1.0, 0.0);
  return {outside + min(max(x, y), 0.0), select(at_corner, x * inverse, along_x),
          select(at_corner, y * inverse, 1.0 - along_x)};
}

/// A point against an arc that reaches equally far to both sides of +x.
template <class Real>
struct ArcOffset {
  Real radial;  ///< Along the ray from the centre to the arc's nearest point.
  Real aside;   ///< Past the arc's end, or zero.

  /// `half` is the cosine and sine of half the sweep.
  HWY_INLINE ArcOffset(Real x, Real y, glm::dvec2 half) {
    aside = positive_part(abs(y) * half.x - x * half.y);
    radial = select(aside > 0.0, x * half.x + abs(y) * half.y, sqrt(x * x + y * y));
  }
};

/// The distance from the z axis, which is called rho.
template <class Real>
HWY_INLINE Real axis_distance(const Vec3<Real>& p) {
  return sqrt(p.x * p.x + p.y * p.y);
}

/// The field of a solid of revolution about z, from that of its section in the half-plane (rho, z).
template <class Real>
HWY_INLINE FieldValue<Real> revolved(const PlanarValue<Real>& section, const Vec3<Real>& p,
                                     Real rho) {
  const Real scale = section.x * inverse_length(rho);
  return {section.distance,
          {select(rho > tolerance::tiny_divisor, p.x * scale, section.x), p.y * scale, section.y}};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// What a texture mapping gives, and the pieces that the mappings of round shapes share.
// Each mapping is an overload of `texture_coordinates(shape, p)`, for a double and for lanes.
#if defined(IFCSDF_GEOMETRY_TEXTURE_COORDINATES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_TEXTURE_COORDINATES_INL_H
#undef IFCSDF_GEOMETRY_TEXTURE_COORDINATES_INL_H
#else
#define IFCSDF_GEOMETRY_TEXTURE_COORDINATES_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>

#include "base/lanes-inl.h"
#include "base/maths.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
struct Uv {
  Real s;
  Real t;
};

template <class Real>
HWY_INLINE Uv<Real> select(MaskOf<Real> test, const Uv<Real>& yes, const Uv<Real>& no) {
  return {select(test, yes.s, no.s), select(test, yes.t, no.t)};
}

HWY_INLINE double atan2(double y, double x) { return std::atan2(y, x); }

HWY_INLINE Lanes atan2(Lanes y, Lanes x) {
  const Lanes acute{hn::Atan(DoubleTag{}, (abs(y) * inverse_length(abs(x))).raw)};
  return copysign(select(x < 0.0, pi - acute, acute), y);
}

/// The share of a turn from the seam at +y, counter-clockwise.
template <class Real>
HWY_INLINE Real turn_from_seam(const Vec3<Real>& p) {
  const Real turn = atan2(-p.x, p.y) * (1 / full_turn);
  return turn + select(turn < 0.0, 1.0, 0.0);
}

/// A cap shows the disc cut from the image's square, upright as seen from outside.
template <class Real>
HWY_INLINE Uv<Real> cap_coordinates(const Vec3<Real>& p, double radius, MaskOf<Real> top) {
  return {0.5 + p.x * (0.5 / radius), 0.5 + select(top, p.y, -p.y) * (0.5 / radius)};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

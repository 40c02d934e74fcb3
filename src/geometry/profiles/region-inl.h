// Region's test of a point, for a double and for lanes.
#if defined(IFCSDF_GEOMETRY_PROFILES_REGION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PROFILES_REGION_INL_H
#undef IFCSDF_GEOMETRY_PROFILES_REGION_INL_H
#else
#define IFCSDF_GEOMETRY_PROFILES_REGION_INL_H
#endif

#include "base/lanes-inl.h"
#include "geometry/profiles/region.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// Whether the ray from (x, y) towards +x crosses the piece.
template <class Real>
HWY_INLINE MaskOf<Real> passes_right_of(const Region::MonotonePiece& piece, Real x, Real y) {
  const auto level_with = y >= piece.low.y && y < piece.high.y;
  if (is_scalar<Real> && !any(level_with)) return level_with;
  const glm::dvec2 chord = piece.high - piece.low;
  const auto left_of_chord = chord.x * (y - piece.low.y) > chord.y * (x - piece.low.x);
  if (piece.bulge == 0) return level_with && left_of_chord;
  const glm::dmat2& m = piece.to_unit_circle;
  const Real u = x - piece.centre.x;
  const Real v = y - piece.centre.y;
  const auto in_conic = squared(u * m[0].x + v * m[1].x) + squared(u * m[0].y + v * m[1].y) < 1.0;
  return level_with && (piece.bulge > 0 ? left_of_chord && !in_conic : left_of_chord || in_conic);
}

/// It tries every piece, so it is for regions with few.
template <class Real>
HWY_INLINE MaskOf<Real> contains(const Region& region, Real x, Real y) {
  auto inside = Real{0.0} > 0.0;
  for (const Region::MonotonePiece& piece : region.pieces())
    inside = inside != passes_right_of(piece, x, y);
  return inside;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

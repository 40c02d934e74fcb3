// The block's field, its crossing with rays and its texture mapping. One corner is at the origin.
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_BLOCK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_BLOCK_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_BLOCK_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_BLOCK_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"
#include "geometry/texture_coordinates-inl.h"
#include "ifcsdf/block.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// How far the point is past the nearer face of each pair.
template <class Real>
HWY_INLINE Vec3<Real> past_faces(const Block& block, const Vec3<Real>& p) {
  return {max(-p.x, p.x - block.size.x), max(-p.y, p.y - block.size.y),
          max(-p.z, p.z - block.size.z)};
}

template <class Real>
HWY_INLINE FieldValue<Real> field(const Block& block, const Vec3<Real>& p) {
  const Vec3<Real> past = past_faces(block, p);
  const Vec3<Real> away{positive_part(past.x), positive_part(past.y), positive_part(past.z)};
  const Real outside = sqrt(away.dot(away));
  const Real nearest_face = max(max(past.x, past.y), past.z);

  const Real on_x = select(past.x >= nearest_face, 1.0, 0.0);
  const Real on_y = select(past.y >= nearest_face, 1.0 - on_x, 0.0);
  const Vec3<Real> gradient =
      select(outside > tolerance::on_surface, away * inverse_length(outside),
             Vec3<Real>{on_x, on_y, 1.0 - on_x - on_y});
  const Vec3<Real> side = p - block.size / 2.0;
  return {
      outside + min(nearest_face, 0.0),
      {copysign(gradient.x, side.x), copysign(gradient.y, side.y), copysign(gradient.z, side.z)}};
}

template <class Real>
HWY_INLINE Span<Real> clip(const Block& block, const Rays<Real>& rays) {
  return clip_by_box(Span<Real>::whole_line(), rays, {{0, 0, 0}, block.size});
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Block& block, const Vec3<Real>& p) {
  const Vec3<Real> q{p.x * (1 / block.size.x), p.y * (1 / block.size.y), p.z * (1 / block.size.z)};
  const Vec3<Real> past = past_faces(block, p);
  const auto on_x = past.x >= max(past.y, past.z);
  const auto on_y = past.y >= past.z;
  return {
      select(on_x, select(q.x > 0.5, q.y, 1.0 - q.y), select(on_y && q.y > 0.5, 1.0 - q.x, q.x)),
      select(on_x || on_y, q.z, select(q.z > 0.5, q.y, 1.0 - q.y))};
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

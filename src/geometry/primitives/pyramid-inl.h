// The pyramid's field, its crossing with rays and its texture mapping. Its base is centred on the
// origin.
//
// By symmetry the point is folded into x, y ≥ 0. That leaves two sides, the hip between them, and
// the base.
#if defined(IFCSDF_GEOMETRY_PRIMITIVES_PYRAMID_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_GEOMETRY_PRIMITIVES_PYRAMID_INL_H
#undef IFCSDF_GEOMETRY_PRIMITIVES_PYRAMID_INL_H
#else
#define IFCSDF_GEOMETRY_PRIMITIVES_PYRAMID_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"
#include "geometry/texture_coordinates-inl.h"
#include "ifcsdf/pyramid.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// The outward normal of the side towards +x (axis 0) or +y (axis 1).
HWY_INLINE glm::dvec3 side_normal(const Pyramid& pyramid, int axis) {
  glm::dvec3 normal{0, 0, pyramid.base[axis] / 2};
  normal[axis] = pyramid.height;
  return glm::normalize(normal);
}

template <class Real>
HWY_INLINE FieldValue<Real> field(const Pyramid& pyramid, const Vec3<Real>& p) {
  const glm::dvec3 hip{pyramid.base / 2.0, -pyramid.height};  // From the apex to a corner.
  const glm::dvec3 normal_x = side_normal(pyramid, 0);
  const glm::dvec3 normal_y = side_normal(pyramid, 1);
  const Vec3<Real> q{abs(p.x), abs(p.y), p.z - pyramid.height};  // From the apex.
  const Real past_x = q.x * normal_x.x + q.z * normal_x.z;
  const Real past_y = q.y * normal_y.y + q.z * normal_y.z;
  const Real nearest_plane = max(max(past_x, past_y), -p.z);

  // A point outside is nearest to a side if it stands over that triangle, and otherwise to the base
  // or the hip. `down` runs from 0 at the apex to 1 at the base.
  const auto stands_over = [&](Real past, double normal_z, Real aside, double half_width)
                               IFCSDF_LAMBDA {
                                 const Real down = (q.z - past * normal_z) * (1 / hip.z);
                                 return past > 0.0 && down <= 1.0 && aside <= half_width * down;
                               };
  const Vec3<Real> from_base{positive_part(q.x - hip.x), positive_part(q.y - hip.y), p.z};
  const Real down_hip = min(positive_part(q.dot(Vec3<Real>::of(hip / glm::dot(hip, hip)))), 1.0);
  const Vec3<Real> from_hip = q.moved(Vec3<Real>::of(hip), -down_hip);
  Vec3<Real> away = select(from_base.dot(from_base) < from_hip.dot(from_hip), from_base, from_hip);
  away =
      select(stands_over(past_y, normal_y.z, q.x, hip.x), Vec3<Real>::of(normal_y) * past_y, away);
  away =
      select(stands_over(past_x, normal_x.z, q.y, hip.y), Vec3<Real>::of(normal_x) * past_x, away);
  const Real outside = sqrt(away.dot(away));

  const Vec3<Real> face_normal =
      select(-p.z >= nearest_plane, Vec3<Real>::of({0, 0, -1}),
             select(past_x >= past_y, Vec3<Real>::of(normal_x), Vec3<Real>::of(normal_y)));
  const Real distance = select(nearest_plane > 0.0, outside, nearest_plane);
  const Vec3<Real> gradient =
      select(distance > tolerance::on_surface, away * inverse_length(outside), face_normal);
  return {distance, {copysign(gradient.x, p.x), copysign(gradient.y, p.y), gradient.z}};
}

template <class Real>
HWY_INLINE Span<Real> clip(const Pyramid& pyramid, const Rays<Real>& rays) {
  const Vec3<Real> from_apex = rays.origin - glm::dvec3{0, 0, pyramid.height};
  Span<Real> span =
      clip_by_slab(Span<Real>::whole_line(), rays.origin.z, rays.direction.z, {0, infinity});
  for (int axis = 0; axis < 2; ++axis) {
    const glm::dvec3 normal = side_normal(pyramid, axis);
    for (const glm::dvec3& side : {normal, normal * glm::dvec3{-1, -1, 1}}) {
      const auto outward = Vec3<Real>::of(side);
      span =
          clip_by_slab(span, from_apex.dot(outward), rays.direction.dot(outward), {-infinity, 0});
    }
  }
  return span;
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Pyramid& pyramid, const Vec3<Real>& p) {
  const Vec3<Real> from_apex{abs(p.x), abs(p.y), p.z - pyramid.height};
  const Real past_x = from_apex.dot(Vec3<Real>::of(side_normal(pyramid, 0)));
  const Real past_y = from_apex.dot(Vec3<Real>::of(side_normal(pyramid, 1)));
  const Real x = p.x * (1 / pyramid.base.x) + 0.5;
  const Real y = p.y * (1 / pyramid.base.y) + 0.5;
  const Real across =
      select(past_x >= past_y, select(p.x > 0.0, y, 1.0 - y), select(p.y > 0.0, 1.0 - x, x));
  return select(-p.z >= max(past_x, past_y), Uv<Real>{1.0 - x, y},
                Uv<Real>{across, p.z * (1 / pyramid.height)});
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

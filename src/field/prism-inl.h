// The field of a prism: the distance to its profile in the plane, joined with that to a slab.
#if defined(IFCSDF_FIELD_PRISM_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_PRISM_INL_H
#undef IFCSDF_FIELD_PRISM_INL_H
#else
#define IFCSDF_FIELD_PRISM_INL_H
#endif

#include "base/tolerances.h"
#include "field/prism.h"
#include "field/safe_step-inl.h"
#include "geometry/profiles/region-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A point in the plane against one edge of the profile.
template <class Real>
struct EdgeOffset {
  Real x;  ///< From the edge's nearest point, as is y.
  Real y;
  Real normal_x;  ///< Outward, at that point.
  Real normal_y;

  HWY_INLINE EdgeOffset(const PrismField::Edge& edge, Real px, Real py) {
    px = px - edge.origin.x;
    py = py - edge.origin.y;
    const Real across = px * edge.axis.x + py * edge.axis.y;
    const Real along = py * edge.axis.x - px * edge.axis.y;
    if (edge.radius == 0) {
      // Built from its two components, so that it keeps its direction however short it is.
      const Real past_end = along - clamped(along, edge.half.x);
      x = across * edge.axis.x - past_end * edge.axis.y;
      y = across * edge.axis.y + past_end * edge.axis.x;
      normal_x = edge.axis.x;
      normal_y = edge.axis.y;
      return;
    }
    // The direction of the nearest point from the centre: first in the arc's frame.
    const Real length = sqrt(px * px + py * py);
    const auto past_end = across <= length * edge.half.x;
    const Real inverse = inverse_length(length);
    const Real cosine = select(past_end, edge.half.x, across * inverse);
    const Real sine = select(past_end, copysign(edge.half.y, along), along * inverse);
    const Real out_x = cosine * edge.axis.x - sine * edge.axis.y;
    const Real out_y = cosine * edge.axis.y + sine * edge.axis.x;
    x = px - edge.radius * out_x;
    y = py - edge.radius * out_y;
    normal_x = edge.facing * out_x;
    normal_y = edge.facing * out_y;
  }

  [[nodiscard]] HWY_INLINE Real length2() const { return x * x + y * y; }
};

template <class Real>
HWY_INLINE Real with_profile_sign(const PrismField& prism, const Vec3<Real>& p, Real length) {
  const Box& box = prism.region->bounds();
  if (!any(p.x > box.min.x && p.x < box.max.x && p.y > box.min.y && p.y < box.max.y)) return length;
  return select(contains(*prism.region, p.x, p.y), -length, length);
}

template <class Real>
HWY_INLINE FieldValue<Real> field(const PrismField& prism, const Vec3<Real>& p) {
  EdgeOffset<Real> nearest{prism.edges.front(), p.x, p.y};
  Real least2 = nearest.length2();
  for (const PrismField::Edge& edge : std::span{prism.edges}.subspan(1)) {
    const EdgeOffset<Real> offset{edge, p.x, p.y};
    const auto nearer = offset.length2() < least2;
    least2 = min(least2, offset.length2());
    nearest.x = select(nearer, offset.x, nearest.x);
    nearest.y = select(nearer, offset.y, nearest.y);
    nearest.normal_x = select(nearer, offset.normal_x, nearest.normal_x);
    nearest.normal_y = select(nearer, offset.normal_y, nearest.normal_y);
  }
  const Real profile = with_profile_sign(prism, p, sqrt(least2));
  const PlanarValue<Real> joined = quadrant(profile, abs(p.z) - prism.half_height);

  // Very near the border, the way from it is mostly rounding.
  const auto off_border = abs(profile) > tolerance::ray_contact;
  const Real inverse = 1.0 / nonzero(profile);
  return {joined.distance,
          {joined.x * select(off_border, nearest.x * inverse, nearest.normal_x),
           joined.x * select(off_border, nearest.y * inverse, nearest.normal_y),
           copysign(joined.y, p.z)}};
}

/// For a prism that need not be convex. Each line of its profile is, and an arc lies on a circle.
template <class Real>
HWY_INLINE Probe<Real> probe(const PrismField& prism, const Rays<Real>& rays, double level) {
  const auto& [p, v] = rays;
  Real least2 = infinity;
  Real profile_step = infinity;
  for (const PrismField::Edge& edge : prism.edges) {
    const EdgeOffset<Real> offset{edge, p.x, p.y};
    const Real length2 = offset.length2();
    least2 = min(least2, length2);
    if (edge.radius == 0) {
      // The gap and the closing speed, each times the length, which mostly saves a root.
      const Real gap = level > 0 ? length2 - level * sqrt(length2) : length2;
      profile_step = min(profile_step, convex_step(gap, -(offset.x * v.x + offset.y * v.y)));
    } else {
      const Real x = p.x - edge.origin.x;
      const Real y = p.y - edge.origin.y;
      const Real core = sqrt(x * x + y * y);
      const Real slowness = inverse_length(axis_distance(v));
      const Real slope = (x * v.x + y * v.y) * slowness * inverse_length(core);
      const Real to_circle = wall_step<Real>(core, slope, infinity, edge.radius, level);
      profile_step = min(profile_step, max(to_circle, sqrt(length2) - level) * slowness);
    }
  }
  const Real profile = with_profile_sign(prism, p, sqrt(least2));
  const Real above = p.z - prism.half_height;
  const Real below = -p.z - prism.half_height;
  IntersectionStep<Real> step{level};
  step.add(profile, profile_step);
  step.add(above, plane_step(above, v.z, level));
  step.add(below, plane_step(below, -v.z, level));
  return step.probe(quadrant(profile, max(above, below)).distance);
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

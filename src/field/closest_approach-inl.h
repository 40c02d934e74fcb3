// Keeps thin solids visible in pictures. A bar that is thinner than the gap between two samples
// would fall between them, so a ray that just misses it is given its closest approach as a hit.
// That is cone tracing (Amanatides, 1984), with the distance field to tell how near the cone's axis
// came.
#if defined(IFCSDF_FIELD_CLOSEST_APPROACH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_CLOSEST_APPROACH_INL_H
#undef IFCSDF_FIELD_CLOSEST_APPROACH_INL_H
#else
#define IFCSDF_FIELD_CLOSEST_APPROACH_INL_H
#endif

#include "field/closed_form-inl.h"
#include "field/patch_distance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// At distance t, a ray is given a hit if it passes within (x + y · t) / 2.
struct NearMiss {
  glm::dvec2 width;

  [[nodiscard]] HWY_INLINE Lanes clearance(Lanes t) const {
    return positive_part(width.x + width.y * t) * 0.5;
  }
};

/// The closest approach within the span, by bisection on the slope of `distance2(t)`, or infinity
/// if it is not near enough.
template <class Function>
HWY_INLINE Lanes closest_approach(const Function& distance2, NearMiss near_miss, Span<Lanes> span) {
  const Mask open = span.near <= span.far;
  if (!any(open)) return infinity;
  const Lanes end = span.far;
  for (int step = 0; step < 10; ++step) {
    const Lanes middle = (span.near + span.far) * 0.5;
    const Lanes half = span.far - middle;
    const Lanes here = distance2(middle);
    if (!any(open && here <= squared(near_miss.clearance(span.far) + half))) return infinity;
    const Mask falls = distance2(middle + 0.01 * half) < here;
    span = {select(falls, middle, span.near), select(falls, span.far, middle)};
  }
  // A ray that is still closing in at the end of its span is stopped by something else first.
  return select(
      open && span.far < end && distance2(span.far) < squared(near_miss.clearance(span.far)),
      span.far, infinity);
}

inline HWY_NOINLINE Lanes squared_distance(const Boundary& boundary, const Patch& patch,
                                           const Vec3<Lanes>& p) {
  return with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
    return patch_distance<Kind>(boundary, patch, p).squared;
  });
}

inline HWY_NOINLINE Lanes squared_distance(const Field& closed, const Vec3<Lanes>& p) {
  Lanes distance = infinity;
  with_closed_form(closed, [&](const auto& form) IFCSDF_LAMBDA {
    distance = field(form, p + closed.shift).distance;
  });
  return squared(distance);
}

/// The rays are in the part's frame, here and below.
inline HWY_NOINLINE Lanes closest_approach(const Field& closed, const Rays<Lanes>& rays,
                                           NearMiss near_miss, Span<Lanes> span) {
  return closest_approach([&](Lanes t) HWY_ATTR { return squared_distance(closed, rays.at(t)); },
                          near_miss, span);
}

inline HWY_NOINLINE Lanes closest_approach(const Boundary& boundary, const Patch& patch,
                                           const Rays<Lanes>& rays, NearMiss near_miss,
                                           Span<Lanes> span) {
  const Rays<Lanes> local = rays.in(patch.origin, patch.to_local);
  const Lanes t = closest_approach(
      [&](Lanes at) HWY_ATTR { return squared_distance(boundary, patch, local.at(at)); }, near_miss,
      span);
  Spilled each{t};
  for (const int lane : SetBits{patch.has(Patch::trimmed) ? bits(t < infinity) : 0}) {
    if (!boundary.keeps(patch, rays.at(t).lane(lane))) each[lane] = infinity;
  }
  return each.packed();
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// The distance from points to one patch, in the patch's local frame, and which side they are on.
//
// Each is a closed form that covers the patch's border too. A curved patch is a line or an arc
// turned about z, and the nearest point lies in the half-plane at the nearest angle, which leaves a
// problem in two dimensions.
#if defined(IFCSDF_FIELD_PATCH_DISTANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_PATCH_DISTANCE_INL_H
#undef IFCSDF_FIELD_PATCH_DISTANCE_INL_H
#else
#define IFCSDF_FIELD_PATCH_DISTANCE_INL_H
#endif

#include "base/lanes-inl.h"
#include "base/tolerances.h"
#include "field/safe_step-inl.h"
#include "solid/boundary.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// What keeps a component of a unit vector from zero, so that the vector can be normalised again.
inline constexpr double tiny_component = 1e-30;

/// Returns `act.operator()<Kind>()` for the patch's kind, so that loops need not ask for it.
template <class Act>
HWY_INLINE auto with_kind_of(const Patch& patch, const Act& act) {
  using Kind = Patch::Kind;
  if (patch.kind == Kind::rectangle) return act.template operator()<Kind::rectangle>();
  if (patch.kind == Kind::polygon) return act.template operator()<Kind::polygon>();
  if (patch.kind == Kind::ruled) return act.template operator()<Kind::ruled>();
  return act.template operator()<Kind::toroidal>();
}

template <class Real>
struct PatchDistance {
  Real squared;  ///< The squared distance.
  Real side;     ///< Positive in front of the nearest point, and negative behind it.
};

template <Patch::Kind Kind, class Real>
HWY_INLINE PatchDistance<Real> patch_distance(const Boundary& boundary, const Patch& patch,
                                              const Vec3<Real>& p) {
  if constexpr (Kind == Patch::Kind::rectangle) {
    return {squared(positive_part(abs(p.x) - patch.half.x)) +
                squared(positive_part(abs(p.y) - patch.half.y)) + p.z * p.z,
            p.z};
  } else if constexpr (Kind == Patch::Kind::polygon) {
    Real outside = 0.0;
    Real to_border = infinity;
    for (const Side& side : std::span{&boundary.sides[patch.first_side], patch.side_count}) {
      const Real across = p.x * side.normal.x + (p.y * side.normal.y - side.offset);
      const Real along = p.y * side.normal.x - (p.x * side.normal.y + side.middle);
      outside = max(outside, across);
      to_border =
          min(to_border, across * across + squared(positive_part(abs(along) - side.half_length)));
    }
    return {select(outside > 0.0, to_border, 0.0) + p.z * p.z, p.z};
  } else {
    const Meridian& meridian = boundary.meridians[patch.meridian];
    const ArcOffset<Real> turn{p.x, p.y, patch.half};
    const Real rho = turn.radial - meridian.centre.x;
    const Real z = p.z - meridian.centre.y;
    const Real along = rho * meridian.direction.x + z * meridian.direction.y;
    const Real across = rho * meridian.direction.y - z * meridian.direction.x;
    if constexpr (Kind == Patch::Kind::ruled) {
      return {squared(turn.aside) + squared(positive_part(abs(along) - meridian.half.x)) +
                  squared(across),
              across * meridian.facing};
    } else {
      const ArcOffset<Real> arc{along, across, meridian.half};
      const Real height = arc.radial - meridian.radius;
      return {squared(turn.aside) + squared(arc.aside) + squared(height), height * meridian.facing};
    }
  }
}

/// The unsigned field of a flat patch, which is convex, grown by `seam` within its plane.
template <Patch::Kind Kind, class Real>
HWY_INLINE FieldValue<Real> flat_field(const Boundary& boundary, const Patch& patch,
                                       const Vec3<Real>& p, double seam) {
  Vec3<Real> away{0.0, 0.0, p.z};  // From the nearest point.
  if constexpr (Kind == Patch::Kind::rectangle) {
    away.x = p.x - clamped(p.x, patch.half.x + seam);
    away.y = p.y - clamped(p.y, patch.half.y + seam);
  } else {
    const std::span sides{&boundary.sides[patch.first_side], patch.side_count};
    const auto across = [&](const Side& side) IFCSDF_LAMBDA {
      return p.x * side.normal.x + (p.y * side.normal.y - side.offset);
    };
    Real outside = 0.0;
    for (const Side& side : sides) outside = max(outside, across(side));
    if (any(outside > 0.0)) {
      Real least2 = select(outside > 0.0, infinity, 0.0);
      for (const Side& side : sides) {
        const Real along = p.y * side.normal.x - (p.x * side.normal.y + side.middle);
        const Real past_end = along - clamped(along, side.half_length);
        const Real length2 = squared(across(side)) + squared(past_end);
        away.x = select(length2 < least2, across(side) * side.normal.x - past_end * side.normal.y,
                        away.x);
        away.y = select(length2 < least2, across(side) * side.normal.y + past_end * side.normal.x,
                        away.y);
        least2 = min(least2, length2);
      }
      const Real kept = positive_part(1.0 - seam * inverse_length(sqrt(least2)));
      away.x = away.x * kept;
      away.y = away.y * kept;
    }
  }
  const Real distance = sqrt(away.dot(away));
  return {distance, away * inverse_length(distance)};
}

/// Whether the whole surface that a curved patch lies on bounds a convex solid. A torus does not.
HWY_INLINE bool has_convex_surface(const Boundary& boundary, const Patch& patch) {
  return patch.kind == Patch::Kind::ruled || boundary.meridians[patch.meridian].centre.x <= 0;
}

/// The field of that whole surface, negative towards its axis or its core. For a cone it is the
/// distance from the meridian's line, which is less than the true one beyond the apex.
template <Patch::Kind Kind, class Real>
HWY_INLINE FieldValue<Real> surface_field(const Meridian& meridian, const Vec3<Real>& p) {
  const Real rho = axis_distance(p);
  const Real x = rho - meridian.centre.x;
  const Real z = p.z - meridian.centre.y;
  if constexpr (Kind == Patch::Kind::ruled) {
    const glm::dvec2 normal = left_of(meridian.direction) * (meridian.direction.y > 0 ? -1.0 : 1.0);
    return revolved<Real>({x * normal.x + z * normal.y, normal.x, normal.y}, p, rho);
  } else {
    const Real core = sqrt(x * x + z * z);
    return revolved<Real>(
        {core - meridian.radius, x * inverse_length(core), z * inverse_length(core)}, p, rho);
  }
}

/// That field, with a safe step towards the level on either side of the surface.
template <Patch::Kind Kind, class Real>
HWY_INLINE Probe<Real> surface_probe(const Meridian& meridian, const Rays<Real>& rays,
                                     double level) {
  const FieldValue<Real> value = surface_field<Kind>(meridian, rays.origin);
  const Real slope = value.gradient.dot(rays.direction);
  const Real rho = axis_distance(rays.origin);
  if (Kind == Patch::Kind::toroidal && meridian.centre.x >= 0) {
    const Real core = value.distance + meridian.radius;
    const Real core_reach =
        meridian.centre.x > 0 ? circle_reach(core, rho, meridian.centre.x) : Real{infinity};
    return {value.distance, wall_step(core, slope, core_reach, meridian.radius, level)};
  }
  const auto outside = value.distance > 0.0;
  // Inside a cone, the empty ball has its centre where the normal meets the axis.
  const Real inner_reach =
      Kind == Patch::Kind::ruled
          ? (rho + tolerance::zero_length) * inverse_length(abs(meridian.direction.y)) -
                value.distance
          : Real{0.0};
  return {value.distance,
          tangent_ball_step(abs(value.distance) - level, select(outside, -slope, slope),
                            select(outside, infinity, inner_reach - level))};
}

/// The nearest point (a · x, b · y) of an ellipse to (px, py), all in the first quadrant. SetBits
/// step takes the circle of curvature for the ellipse, which converges from any start and needs no
/// angles.
template <class Real>
HWY_INLINE void ellipse_foot(Real a, double b, Real px, Real py, int steps, Real& x, Real& y) {
  const Real focal2 = a * a - b * b;
  const Real over_a = 1.0 / a;
  constexpr double off_centre = 1e-3;  // Any start will do that is not zero.
  x = px + off_centre * b;
  y = py + off_centre * b;
  for (int step = 0;; ++step) {
    const Real scale = 1.0 / sqrt(x * x + y * y);
    x = x * scale;
    y = y * scale;
    if (step == steps) return;
    const Real centre_x = focal2 * over_a * (x * x * x);
    const Real centre_y = focal2 * (-1 / b) * (y * y * y);
    const Real ratio =
        sqrt((squared(a * x - centre_x) + squared(b * y - centre_y)) /
             (squared(px - centre_x) + squared(py - centre_y) + tolerance::tiny_square));
    x = positive_part(((px - centre_x) * ratio + centre_x) * over_a);
    y = positive_part(((py - centre_y) * ratio + centre_y) * (1 / b)) + tiny_component;
  }
}

/// How far past each end of a mitred patch, along its axis, the points' feet on its cylinder lie.
template <class Real>
HWY_INLINE std::array<Real, 2> past_mitres(const Mitre* ends, const Vec3<Real>& p, Real over_rho) {
  const auto height = [&](const Mitre& end) IFCSDF_LAMBDA {
    return p.z - end.mean - (p.x * end.uphill.x + p.y * end.uphill.y) * (end.rise * over_rho);
  };
  return {-height(ends[0]), height(ends[1])};
}

/// Whether points of a curved patch's surface are on the patch, give or take a seam, and before any
/// trimming.
template <Patch::Kind Kind, class Real>
HWY_INLINE MaskOf<Real> is_on_curved_patch(const Boundary& boundary, const Patch& patch,
                                           const Vec3<Real>& p) {
  const auto on = patch_distance<Kind>(boundary, patch, p).squared <= squared(boundary.seam_width);
  if (Kind != Patch::Kind::ruled || !patch.has(Patch::mitred)) return on;
  const Meridian& meridian = boundary.meridians[patch.meridian];
  const auto [before, after] =
      past_mitres<Real>(&boundary.mitres[meridian.first_mitre], p, 1 / meridian.centre.x);
  return on && max(before, after) <= boundary.seam_width;
}

/// Corrects the distance from a mitred patch's whole cylinder, in the lanes within `radius2`.
/// A foot that is past one end gives way to the nearest point of that end.
template <class Real>
HWY_NOINLINE PatchDistance<Real> mitred_distance(const Boundary& boundary, const Patch& patch,
                                                 const Vec3<Real>& p, PatchDistance<Real> whole,
                                                 Real radius2) {
  const Meridian& meridian = boundary.meridians[patch.meridian];
  const Mitre* ends = &boundary.mitres[meridian.first_mitre];
  const double radius = meridian.centre.x;
  const std::array<Real, 2> past =
      past_mitres(ends, p, 1.0 / sqrt(p.x * p.x + p.y * p.y + tolerance::tiny_square));
  const auto cut_off = max(past[0], past[1]) > 0.0;
  if (!any(cut_off && whole.squared <= radius2))
    return {select(cut_off, infinity, whole.squared), whole.side};
  const auto pick = [&](double first, double last)
                        HWY_ATTR { return select(past[0] > 0.0, Real{first}, Real{last}); };
  const Real uphill_x = pick(ends[0].uphill.x, ends[1].uphill.x);
  const Real uphill_y = pick(ends[0].uphill.y, ends[1].uphill.y);
  const Real rise = pick(ends[0].rise, ends[1].rise);
  const Vec3<Real> q{p.x * uphill_x + p.y * uphill_y, abs(p.y * uphill_x - p.x * uphill_y),
                     p.z - pick(ends[0].mean, ends[1].mean)};
  const Real along = (q.x * radius + q.z * rise) * pick(1 / ends[0].major, 1 / ends[1].major);
  Real x;
  Real y;
  ellipse_foot(pick(ends[0].major, ends[1].major), radius, abs(along), q.y,
               max(ends[0].rise, ends[1].rise) < 0.2 * radius ? 2 : 6, x, y);
  x = copysign(x, along);
  const Vec3<Real> away{q.x - radius * x, q.y - radius * y, q.z - rise * x};
  return {select(cut_off, away.dot(away), whole.squared),
          select(cut_off, (away.x * x + away.y * y) * meridian.facing, whole.side)};
}

template <class Real>
HWY_INLINE Real squared_gap(const Box& box, const Vec3<Real>& p) {
  const auto along = [](Real x, double low, double high)
                         HWY_ATTR { return squared(x - min(max(x, low), high)); };
  return along(p.x, box.min.x, box.max.x) + along(p.y, box.min.y, box.max.y) +
         along(p.z, box.min.z, box.max.z);
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// How far a ray may advance without crossing a level set, from one value of a field and its slope.
//
// Sphere tracing (Hart, 1996) steps by the distance d, since the ball of that radius is empty. That
// is slow where a ray grazes. But usually a far larger ball is known to be empty too: one that
// touches the surface at the nearest point. Its radius is the surface's *reach* there (Federer,
// 1959), and the ray may advance until it leaves that ball. Outside a convex set the reach is
// infinite, the ball is a half-space, and the step is Newton's.
//
//       ray ──●━━━━━━━━━━━━━━━━━━━━━━▶╲      one step, to the tangent plane
//             │ d
//     ────────┴───────────────────────────
//
// In all of these, `gap` is the distance less the level, and `closing` is how fast it falls along
// the ray. A ray that never arrives gets a huge step.
#if defined(IFCSDF_FIELD_SAFE_STEP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_SAFE_STEP_INL_H
#undef IFCSDF_FIELD_SAFE_STEP_INL_H
#else
#define IFCSDF_FIELD_SAFE_STEP_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/field-inl.h"
#include "geometry/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A field's value on a ray, and how far the ray may then advance.
template <class Real>
struct Probe {
  Real distance;
  Real step;
};

template <class Real>
HWY_INLINE Real convex_step(Real gap, Real closing) {
  return gap / max(closing, tolerance::tiny_divisor);
}

/// For a ray of unit speed, and the reach of the level set.
template <class Real>
HWY_INLINE Real tangent_ball_step(Real gap, Real closing, Real reach) {
  // The positive root of k t² + 2 b t − c, in the form that does not cancel.
  const Real k = inverse_length(max(reach, gap));
  const Real b = (1.0 - k * gap) * closing;
  const Real c = gap * (2.0 - k * gap);
  const Real root = sqrt(positive_part(b * b + k * c));
  return select(b > 0.0, c, root - b) / max(select(b > 0.0, b + root, k), tolerance::tiny_square);
}

/// The step to a plane from either side, given the signed distance and its slope along the ray.
template <class Real>
HWY_INLINE Real plane_step(Real distance, Real slope, double level) {
  return convex_step(abs(distance) - level, select(distance > 0.0, -slope, slope));
}

/// The step to the wall at `radius` about a core: a point, a line or a circle. `core` is the
/// distance from that, and `core_reach` the reach of the core itself.
template <class Real>
HWY_INLINE Real wall_step(Real core, Real slope, Real core_reach, double radius, double level) {
  const auto outside = core > radius;
  return tangent_ball_step(abs(core - radius) - level, select(outside, -slope, slope),
                           select(outside, core_reach - radius, radius) - level);
}

/// The reach of a circle about z, from a point that is at `core` from it and at `rho` from the
/// axis: the empty ball has its centre on the axis. Outside the circle's cylinder it is infinite.
template <class Real>
HWY_INLINE Real circle_reach(Real core, Real rho, double radius) {
  return radius * core * inverse_length(radius - rho);
}

/// The step for an intersection of sets. To get in, a ray must enter all that it is outside. To get
/// out, it need only leave one.
template <class Real>
class IntersectionStep {
 public:
  HWY_INLINE explicit IntersectionStep(double level) : level_{level} {}

  HWY_INLINE void add(Real distance, Real step) {
    entry_ = max(entry_, select(distance > level_, step, 0.0));
    exit_ = min(exit_, step);
  }

  /// `distance` is that to the intersection.
  [[nodiscard]] HWY_INLINE Probe<Real> probe(Real distance) const {
    return {distance, select(distance < 0.0, exit_, max(entry_, distance - level_))};
  }

 private:
  Real entry_ = 0.0;
  Real exit_ = infinity;
  double level_;
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

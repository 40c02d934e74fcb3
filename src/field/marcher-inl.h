// The marcher: finds where rays meet a level set of a field, from its values and gradients alone.
// It knows no shape, and solves no equation of one. safe_step-inl.h explains the steps.
//
// A convex solid's signed distance is convex along any ray, so it has two roots at most, and
// Newton's method nears each from outside without ever passing it. It lands on a plane in one step.
// Once the distance stops falling the ray has missed, so grazing costs nothing. A ray that starts
// inside finds its way out by marching back from the far end.
//
//     distance ╲                  ╱
//               ╲ forward   back ╱
//     ───────────●──────────────●─────▶ t
//                 ╲____________╱
//
// All rays take a step in turn, so that the processor overlaps their square roots and divisions.
// A ray that runs out of steps counts as a hit where it is: it is never a miss.
#if defined(IFCSDF_FIELD_MARCHER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_MARCHER_INL_H
#undef IFCSDF_FIELD_MARCHER_INL_H
#else
#define IFCSDF_FIELD_MARCHER_INL_H
#endif

#include "base/tolerances.h"
#include "field/safe_step-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// In metres. A Newton step shorter than this is the last one.
inline constexpr double last_step = 1e-7;

/// A slope. A ray that closes in more slowly grazes, and its Newton step says nothing.
inline constexpr double grazing_slope = 1e-5;

/// In metres. Once a ray touches, a step up to this long takes it on to the surface itself.
inline constexpr double polishing_step = 1e-4;

/// In metres. How far a ray moves on from a root that turned out to be no crossing.
inline constexpr double restart_step = 1e-6;

/// The vectors of rays that are marched against one field, in its frame.
template <class Real>
struct MarchedRays {
  Bits vectors;
  double level;   ///< Not negative. A ray that starts within a positive level does not meet it.
  double* steps;  ///< If not null, each lane's count of steps is added here.
  Rays<Real> rays[max_vectors<Real>];
  Span<Real> span[max_vectors<Real>];  ///< Finite, or empty.
  Real hit[max_vectors<Real>];         ///< The answer; infinite for a miss.

  HWY_INLINE MarchedRays(Bits active, double to_level, double* counts)
      : vectors{active}, level{to_level}, steps{counts} {}

  HWY_INLINE void count_step(int v, MaskOf<Real> lanes) const {
    if (steps == nullptr) return;
    double* const first = steps + v * lane_count<Real>;
    store(load<Real>(first) + select(lanes, 1.0, 0.0), first);
  }
};

/// For a field all of whose roots are crossings.
struct EveryRoot {
  template <class Real>
  HWY_INLINE Real operator()(int /*v*/, Real t) const {
    return t;
  }
};

enum class From : std::uint8_t { near, far };

/// Newton's method on a convex `field(p)`, from one end of the spans. A root is infinite for a
/// miss, and minus infinity where that end is inside.
template <From End, class Real, class Function>
HWY_INLINE void find_convex_roots(const Function& field, const MarchedRays<Real>& marched,
                                  Bits vectors, Real* root) {
  constexpr int max_steps = 100;  // A grazing ray halves its way to the root with each.
  constexpr double sense = End == From::near ? 1 : -1;
  Real t[max_vectors<Real>];
  MaskOf<Real> live[max_vectors<Real>];
  for (const int v : each_vector<Real>(vectors)) {
    const Span<Real>& span = marched.span[v];
    live[v] = span.near <= span.far;
    t[v] = select(live[v], End == From::near ? span.near : span.far, 0.0);
    root[v] = infinity;
    if (!any(live[v])) vectors &= ~vector_bit<Real>(v);
  }
  for (int count = 1; vectors != 0; ++count) {
    // Only the start can be inside. Later, a negative gap is rounding.
    const double inside_below = count == 1 ? -tolerance::ray_contact : -infinity;
    const double last_gap = count < max_steps ? -infinity : infinity;
    Bits going = 0;
    for (const int v : each_vector<Real>(vectors)) {
      const Span<Real>& span = marched.span[v];
      marched.count_step(v, live[v]);
      const FieldValue<Real> value = field(marched.rays[v].at(t[v]));
      const Real gap = value.distance - marched.level;
      const Real closing = -sense * value.gradient.dot(marched.rays[v].direction);
      const Real next = t[v] + sense * convex_step(gap, closing);
      const auto steep = closing > grazing_slope;
      const auto arrived =
          live[v] &&
          gap < max(select(steep, last_step * closing, tolerance::ray_contact), last_gap);
      const Real at =
          select(steep, End == From::near ? max(next, span.near) : min(next, span.far), t[v]);
      root[v] = select(arrived, select(gap < inside_below, -infinity, at), root[v]);
      live[v] = live[v] && !arrived && (End == From::near ? next <= span.far : next >= span.near);
      t[v] = select(live[v], next, t[v]);
      going |= any(live[v]) ? vector_bit<Real>(v) : 0;
    }
    vectors = going;
  }
}

/// The first root of a convex field that `confirm(v, t)` lets stand; it returns infinity for
/// others. A flat set has no inside, and no second root.
template <bool Flat = false, class Real, class Function, class Confirm = EveryRoot>
HWY_INLINE void march_convex(const Function& field, MarchedRays<Real>& marched,
                             const Confirm& confirm = {}) {
  Real root[max_vectors<Real>];
  const auto confirmed = [&](int v) IFCSDF_LAMBDA {
    return confirm(v, select(marched.span[v].contains(root[v]), root[v], infinity));
  };
  find_convex_roots<From::near>(field, marched, marched.vectors, root);
  Bits leaving = 0;
  for (const int v : each_vector<Real>(marched.vectors)) {
    marched.hit[v] = confirmed(v);
    leaving |= any(root[v] < infinity && marched.hit[v] >= infinity) ? vector_bit<Real>(v) : 0;
  }
  if constexpr (!Flat) {
    if (leaving == 0 || marched.level > 0) return;
    find_convex_roots<From::far>(field, marched, leaving, root);
    for (const int v : each_vector<Real>(leaving))
      marched.hit[v] = min(marched.hit[v], confirmed(v));
  }
}

/// The same for any field, by the safe steps that `probe(rays)` gives.
template <class Real, class Function, class Confirm = EveryRoot>
HWY_INLINE void march_by_steps(const Function& probe, MarchedRays<Real>& marched,
                               const Confirm& confirm = {}) {
  // The slowest ray runs inside a thin wire along its axis, or slides a ball along an edge.
  constexpr int max_steps = 1 << 22;
  const bool at_surface = marched.level == 0;
  Real t[max_vectors<Real>];
  Vec3<Real> point[max_vectors<Real>];  // Moved on its own, which keeps the digits that t loses.
  MaskOf<Real> live[max_vectors<Real>];
  Bits vectors = 0;
  for (const int v : each_vector<Real>(marched.vectors)) {
    live[v] = marched.span[v].near <= marched.span[v].far;
    t[v] = select(live[v], marched.span[v].near, 0.0);
    point[v] = marched.rays[v].at(t[v]);
    marched.hit[v] = infinity;
    vectors |= any(live[v]) ? vector_bit<Real>(v) : 0;
  }
  for (int count = 1; vectors != 0; ++count) {
    const double contact = count < max_steps ? tolerance::ray_contact : infinity;
    Bits going = 0;
    for (const int v : each_vector<Real>(vectors)) {
      marched.count_step(v, live[v]);
      auto [distance, step] = probe(Rays<Real>{point[v], marched.rays[v].direction});
      const Real gap = at_surface ? abs(distance) : distance - marched.level;
      if (!at_surface) {
        if (count == 1) live[v] = live[v] && gap > -tolerance::ray_contact;
        step = max(step, tolerance::min_level_step);
      }
      if (const auto arrived = live[v] && gap < contact; any(arrived)) {
        const Real rest = select(step < (at_surface ? polishing_step : 0), step, 0.0);
        const Real root = min(t[v] + rest, marched.span[v].far);
        marched.hit[v] = min(marched.hit[v], confirm(v, select(arrived, root, infinity)));
        live[v] = live[v] && marched.hit[v] >= infinity;
        step = select(arrived, rest + restart_step, step);
      }
      live[v] = live[v] && t[v] + step <= marched.span[v].far && Real{contact} < infinity;
      step = select(live[v], step, 0.0);
      t[v] = t[v] + step;
      point[v] = point[v].moved(marched.rays[v].direction, step);
      going |= any(live[v]) ? vector_bit<Real>(v) : 0;
    }
    vectors = going;
  }
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

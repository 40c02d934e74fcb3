// The curves that roads and railways are laid out with, by their arc length: lines, circles,
// polynomials, and the transition spirals whose curvature changes gradually.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "ifcsdf/placement.h"

namespace ifcsdf {

/// A point in a plane, with the unit tangent there.
struct Pose {
  glm::dvec2 point;
  glm::dvec2 tangent;
};

/// A curve by its arc length. Only its shape counts, since `placed_segment` moves it.
using PlaneCurve = std::function<Pose(double)>;

/// A curve that is given by its curvature at the arc length s. That is the sum of
/// sign(A) sⁿ / |A|ⁿ⁺¹ over its terms A, and perhaps of a wave. A clothoid has only the term n = 1.
struct Spiral {
  enum class Wave : std::uint8_t {
    cosine,  ///< cos(π s / length) / wave_term
    sine,    ///< sin(2π s / length) / wave_term
  };

  std::vector<double> terms;  ///< In metres, by n. A term of zero is absent.
  Wave wave = Wave::sine;
  double wave_term = 0;  ///< In metres. Zero if there is no wave.
  double length = 0;
};

[[nodiscard]] PlaneCurve line_by_length();
[[nodiscard]] PlaneCurve circle_by_length(double radius);

/// `terms` are the coefficients of x and y, from the constant up. The arc length is counted so that
/// it equals the polynomial's parameter at `start`.
[[nodiscard]] PlaneCurve polynomial_by_length(const std::vector<glm::dvec2>& terms, double start);

/// Its points are integrated from the arc length `start`, and are most accurate near there.
[[nodiscard]] PlaneCurve spiral_by_length(const Spiral& spiral, double start);

/// A piece of a plane curve in its place.
struct PlaneSegment {
  double length;
  PlaneCurve at;  ///< By the distance from its start, which may be past its ends.
};

/// The piece of `parent` from `start` on, moved so that it leaves the placement's origin along its
/// x axis. With a negative length it runs backwards along the parent.
[[nodiscard]] PlaneSegment placed_segment(const PlaneCurve& parent, double start,
                                          double signed_length, const Placement& placement);

}  // namespace ifcsdf

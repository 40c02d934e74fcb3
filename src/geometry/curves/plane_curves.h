// The curves that roads and railways are laid out with, by their arc length: lines, circles,
// polynomials, and the transition spirals whose curvature changes gradually.
#pragma once

#include <cstdint>
#include <functional>
#include <glm/vec3.hpp>
#include <vector>

namespace ifcsdf {

/// A point, with the unit tangent there.
struct CurvePoint {
  glm::dvec3 point;
  glm::dvec3 tangent;
};

/// A curve by its arc length. Only its shape counts, since `placed_part` in centre_line.h moves it.
/// It throws Error where it cannot be followed.
using PlaneCurve = std::function<CurvePoint(double)>;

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

  [[nodiscard]] double curvature(double s) const;
};

/// The laws by which a transition curve passes from one curvature to another.
enum class Transition : std::uint8_t { clothoid, bloss, cosine, sine, biquadratic, cubic_parabola };

[[nodiscard]] PlaneCurve line_by_length();
[[nodiscard]] PlaneCurve circle_by_length(double radius);

/// `terms` are the coefficients of x, y and z, from the constant up. The arc length is counted so
/// that it equals the polynomial's parameter at `start`.
[[nodiscard]] PlaneCurve polynomial_by_length(const std::vector<glm::dvec3>& terms, double start);

/// The arc length of such a polynomial between two parameters. It is negative if they fall.
[[nodiscard]] double polynomial_length(const std::vector<glm::dvec3>& terms, double from,
                                       double to);

/// The parameter at a signed arc length from the parameter 0.
[[nodiscard]] double polynomial_parameter(const std::vector<glm::dvec3>& terms, double length);

/// Its points are integrated from the arc length `start`, and are most accurate near there.
[[nodiscard]] PlaneCurve spiral_by_length(const Spiral& spiral, double start);

/// From the curvature `from` at the arc length 0 to the curvature `to` at `length`, which is
/// positive. A positive curvature turns to the left.
[[nodiscard]] PlaneCurve transition_by_length(Transition law, double from, double to,
                                              double length);

}  // namespace ifcsdf

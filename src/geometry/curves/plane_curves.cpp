#include "geometry/curves/plane_curves.h"

#include <cmath>
#include <utility>

#include "base/assert.h"
#include "base/maths.h"
#include "geometry/curves/quadrature.h"

namespace ifcsdf {
namespace {

/// The angle that a term A of a spiral's curvature, sign(A) sⁿ / |A|ⁿ⁺¹, has turned by at s.
double turn_of_term(double a, int power, double s) {
  return a == 0 ? 0 : std::copysign(1.0, a) * std::pow(s / std::abs(a), power + 1) / (power + 1);
}

/// The angle of the tangent, which is the integral of the curvature.
double heading(const Spiral& spiral, double s) {
  double angle = 0;
  for (int power = 0; power < std::ssize(spiral.terms); ++power) {
    angle += turn_of_term(spiral.terms[power], power, s);
  }
  if (spiral.wave_term == 0 || spiral.length == 0) return angle;
  const bool cosine = spiral.wave == Spiral::Wave::cosine;
  const double rate = full_turn / (cosine ? 2 * spiral.length : spiral.length);
  return angle + (cosine ? std::sin(rate * s) : 1 - std::cos(rate * s)) / (rate * spiral.wave_term);
}

/// The integral from 0 to `t` of the share of its change that a transition's curvature has made.
double transition_integral(Transition law, double t) {
  switch (law) {
    case Transition::bloss:
      return t * t * t * (1 - t / 2);
    case Transition::cosine:
      return t / 2 - std::sin(pi * t) / full_turn;
    case Transition::sine:
      return t * t / 2 + (std::cos(full_turn * t) - 1) / square(full_turn);
    case Transition::biquadratic:
      return std::max(0.0, t - 0.5) + 2 * std::pow(std::min(t, 1 - t), 3) / 3;
    default:
      return t * t / 2;
  }
}

/// The curve whose tangent has the angle `angle_at(s)`, integrated from `start`.
template <class Heading>
PlaneCurve curve_by_heading(Heading angle_at, double start) {
  return [angle_at, start](double s) {
    const auto direction = [&](double t) { return at_angle(angle_at(t)); };
    return CurvePoint{{integral(direction, start, s), 0}, {direction(s), 0}};
  };
}

/// By Horner's rule. The tangent is the derivative, of any length.
CurvePoint polynomial_at(const std::vector<glm::dvec3>& terms, double t) {
  CurvePoint at{};
  for (auto term = terms.rbegin(); term != terms.rend(); ++term)
    at = {at.point * t + *term, at.tangent * t + at.point};
  return at;
}

auto speed_of(const std::vector<glm::dvec3>& terms) {
  return [&terms](double t) { return glm::length(polynomial_at(terms, t).tangent); };
}

}  // namespace

double Spiral::curvature(double s) const {
  double sum = 0;
  for (int power = 0; power < std::ssize(terms); ++power) {
    if (terms[power] != 0) sum += std::pow(s / std::abs(terms[power]), power) / terms[power];
  }
  if (wave_term == 0 || length == 0) return sum;
  const double angle = pi * s / length;
  return sum + (wave == Wave::cosine ? std::cos(angle) : std::sin(2 * angle)) / wave_term;
}

PlaneCurve line_by_length() {
  return [](double s) { return CurvePoint{{s, 0, 0}, {1, 0, 0}}; };
}

PlaneCurve circle_by_length(double radius) {
  IFCSDF_EXPECT(radius > 0);
  return [radius](double s) {
    const glm::dvec2 outward = at_angle(s / radius);
    return CurvePoint{{radius * outward, 0}, {left_of(outward), 0}};
  };
}

PlaneCurve polynomial_by_length(const std::vector<glm::dvec3>& terms, double start) {
  return [terms, start](double s) {
    const CurvePoint at = polynomial_at(terms, parameter_after(speed_of(terms), start, s - start));
    return CurvePoint{at.point, glm::normalize(at.tangent)};
  };
}

double polynomial_length(const std::vector<glm::dvec3>& terms, double from, double to) {
  return integral(speed_of(terms), from, to);
}

double polynomial_parameter(const std::vector<glm::dvec3>& terms, double length) {
  return parameter_after(speed_of(terms), 0, length);
}

PlaneCurve spiral_by_length(const Spiral& spiral, double start) {
  return curve_by_heading([spiral](double s) { return heading(spiral, s); }, start);
}

PlaneCurve transition_by_length(Transition law, double from, double to, double length) {
  IFCSDF_EXPECT(length > 0);
  if (law == Transition::cubic_parabola && from != to) {
    // It is the piece of y = rate x³ / 6 that starts where a clothoid would.
    const double rate = (to - from) / length;
    const PlaneCurve cubic =
        polynomial_by_length({{0, 0, 0}, {1, 0, 0}, {0, 0, 0}, {0, rate / 6, 0}}, 0);
    return [=](double s) { return cubic(from / rate + s); };
  }
  return curve_by_heading(
      [=](double s) {
        return from * s + (to - from) * length * transition_integral(law, s / length);
      },
      0);
}

}  // namespace ifcsdf

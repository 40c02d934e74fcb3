#include "geometry/curves/plane_curves.h"

#include <cmath>
#include <utility>

#include "base/assert.h"
#include "base/maths.h"

namespace ifcsdf {
namespace {

/// Turns `v` by the angle of the unit vector `by`.
glm::dvec2 rotated(glm::dvec2 v, glm::dvec2 by) {
  return {v.x * by.x - v.y * by.y, v.x * by.y + v.y * by.x};
}

/// Gauss–Legendre quadrature, with four points in each of eight panels.
template <class Function>
auto integral(const Function& f, double from, double to) {
  constexpr int panels = 8;
  constexpr std::pair<double, double> rule[] = {{0.3399810435848563, 0.6521451548625461},
                                                {0.8611363115940526, 0.3478548451374538}};
  const double half = (to - from) / (2 * panels);
  decltype(f(0.0)) sum{0};
  for (int i = 0; i < panels; ++i) {
    const double middle = from + (2 * i + 1) * half;
    for (const auto& [node, weight] : rule) {
      sum += weight * (f(middle - node * half) + f(middle + node * half));
    }
  }
  return sum * half;
}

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

}  // namespace

PlaneCurve line_by_length() {
  return [](double s) { return Pose{{s, 0}, {1, 0}}; };
}

PlaneCurve circle_by_length(double radius) {
  IFCSDF_EXPECT(radius > 0);
  return [radius](double s) {
    const glm::dvec2 outward = at_angle(s / radius);
    return Pose{radius * outward, left_of(outward)};
  };
}

PlaneCurve polynomial_by_length(const std::vector<glm::dvec2>& terms, double start) {
  // Horner's rule, for the point and its derivative together.
  const auto at = [terms](double t) {
    Pose pose{};
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      pose = {pose.point * t + *term, pose.tangent * t + pose.point};
    }
    return pose;
  };
  return [at, start](double s) {
    // Newton's method finds the parameter at which the arc length is s.
    const auto speed = [&](double t) { return glm::length(at(t).tangent); };
    double t = start + (s - start) / speed(start);
    for (int step = 0; step < 4; ++step) t -= (integral(speed, start, t) - (s - start)) / speed(t);
    return Pose{at(t).point, glm::normalize(at(t).tangent)};
  };
}

PlaneCurve spiral_by_length(const Spiral& spiral, double start) {
  return [spiral, start](double s) {
    const auto direction = [&](double t) { return at_angle(heading(spiral, t)); };
    return Pose{integral(direction, start, s), direction(s)};
  };
}

PlaneSegment placed_segment(const PlaneCurve& parent, double start, double signed_length,
                            const Placement& placement) {
  const double sense = signed_length < 0 ? -1 : 1;
  const Pose first = parent(start);
  const glm::dvec2 rotation =
      rotated(placement.axes[0], sense * glm::dvec2{first.tangent.x, -first.tangent.y});
  return {std::abs(signed_length), [=, origin = glm::dvec2{placement.origin}](double s) {
            const Pose pose = parent(start + sense * s);
            return Pose{origin + rotated(pose.point - first.point, rotation),
                        rotated(sense * pose.tangent, rotation)};
          }};
}

}  // namespace ifcsdf

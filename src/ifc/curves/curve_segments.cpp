#include "ifc/curves/curve_segments.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ifc/axes.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

using Law = std::function<double(double)>;

/// A parent curve by arc length, anywhere in the plane: the segment's placement moves it.
using Parent = std::function<Pose(double)>;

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

/// The heading of an IfcSpiral over its arc length. Its terms are listed from the highest power
/// down.
Law spiral_heading(Entity spiral, double length) {
  if (spiral.is(IfcClothoid)) {
    return [a = spiral[1].length()](double s) { return turn_of_term(a, 1, s); };
  }
  std::vector<double> terms;
  const int count = spiral.is(IfcCosineSpiral)                   ? 2
                    : spiral.is(IfcThirdOrderPolynomialSpiral)   ? 4
                    : spiral.is(IfcSeventhOrderPolynomialSpiral) ? 8
                                                                 : 3;
  for (int i = count; i > 0; --i) terms.push_back(spiral[i].length_or(0));
  const bool cosine = spiral.is(IfcCosineSpiral);
  const double wave = cosine || spiral.is(IfcSineSpiral) ? std::exchange(terms.back(), 0) : 0;
  const double rate = full_turn / (cosine ? 2 * length : length);
  return [=](double s) {
    double angle = 0;
    for (int power = 0; power < count; ++power) angle += turn_of_term(terms[power], power, s);
    if (wave == 0 || length == 0) return angle;
    return angle + (cosine ? std::sin(rate * s) : 1 - std::cos(rate * s)) / (rate * wave);
  };
}

Parent polynomial(Entity curve, double start) {
  // With its parameter in metres too, a coefficient of power n has the unit of a length to 1 - n.
  const double unit = curve.document().units.length;
  std::vector<glm::dvec2> terms;
  for (const int k : {0, 1}) {
    std::size_t power = 0;
    for (const Attribute coefficient : curve[1 + k]) {
      if (power > limits::spline_degree)
        curve.fail(fmt::format("its degree is past the limit of {}", limits::spline_degree));
      if (power == terms.size()) terms.emplace_back(0);
      terms[power][k] = coefficient.number() * std::pow(unit, 1 - static_cast<double>(power));
      ++power;
    }
  }
  const auto at = [terms](double t) {
    Pose pose{};
    for (auto term = terms.rbegin(); term != terms.rend(); ++term) {
      pose = {pose.point * t + *term, pose.tangent * t + pose.point};
    }
    return pose;
  };
  return [at, start](double s) {
    const auto speed = [&](double t) { return glm::length(at(t).tangent); };
    double t = start + (s - start) / speed(start);
    for (int step = 0; step < 4; ++step) t -= (integral(speed, start, t) - (s - start)) / speed(t);
    return Pose{at(t).point, glm::normalize(at(t).tangent)};
  };
}

Parent read_parent(Entity curve, double start, double length) {
  if (curve.is(IfcLine) || curve.is(IfcPolyline)) {
    return [](double s) { return Pose{{s, 0}, {1, 0}}; };
  }
  if (curve.is(IfcCircle)) {
    return [radius = curve[1].positive_length()](double s) {
      const glm::dvec2 outward = at_angle(s / radius);
      return Pose{radius * outward, left_of(outward)};
    };
  }
  if (curve.is(IfcPolynomialCurve)) return polynomial(curve, start);
  if (!curve.is(IfcSpiral)) curve.fail("this kind of curve is not supported in an alignment");
  return [start, angle = spiral_heading(curve, length)](double s) {
    const auto tangent = [&](double t) { return at_angle(angle(t)); };
    return Pose{integral(tangent, start, s), tangent(s)};
  };
}

}  // namespace

CurveSegment read_curve_segment(Entity segment, Context& context) {
  context.spend(segment, 1);
  const Entity curve = segment[4].entity(IfcCurve);
  const auto distance = [&](Attribute measure) {
    const bool is_angle = measure.is("IFCPARAMETERVALUE") && curve.is(IfcCircle);
    return is_angle ? measure.angle() * curve[1].length() : measure.length();
  };
  const double start = distance(segment[2]);
  const double signed_length = distance(segment[3]);
  const double way = signed_length < 0 ? -1 : 1;
  const Parent parent = read_parent(curve, start, std::abs(signed_length));
  const Placement placement = read_axes(segment[1]);
  const Pose first = parent(start);
  const glm::dvec2 turn =
      rotated(placement.axes[0], way * glm::dvec2{first.tangent.x, -first.tangent.y});
  return {std::abs(signed_length), [=, origin = glm::dvec2{placement.origin}](double s) {
            const Pose pose = parent(start + way * s);
            return Pose{origin + rotated(pose.point - first.point, turn),
                        rotated(way * pose.tangent, turn)};
          }};
}

}  // namespace ifcsdf::ifc

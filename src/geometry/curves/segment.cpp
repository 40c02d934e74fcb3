// The members of Segment, the line or arc that all curves are made of.

#include "geometry/curves/operations.h"
#include "geometry/roots.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {
namespace {

/// The height of a triangle as a share of its length. Three points that are flatter give a line,
/// since the centre of their arc would be mostly rounding error.
constexpr double collinear_arc_tolerance = 1e-8;

/// A share of the radius. An ellipse whose axes differ by less is a circle.
constexpr double circular_arc_tolerance = 1e-9;

/// A share of the distance from the origin. An arc's axes are differences of coordinates, and so
/// carry this much rounding error.
constexpr double centre_rounding = 1e-15;

}  // namespace

Segment Segment::line(glm::dvec3 start, glm::dvec3 end) {
  Segment result;
  result.start_ = start;
  result.end_ = end;
  return result;
}

Segment Segment::arc(glm::dvec3 start, glm::dvec3 through, glm::dvec3 end) {
  const glm::dvec3 a = through - start;
  const glm::dvec3 b = end - start;
  const glm::dvec3 normal = glm::cross(a, b);
  const double normal2 = glm::dot(normal, normal);
  if (!(std::sqrt(normal2) > collinear_arc_tolerance * std::max(glm::dot(a, a), glm::dot(b, b)))) {
    return line(start, end);
  }
  const glm::dvec3 to_centre =
      glm::cross(glm::dot(a, a) * b - glm::dot(b, b) * a, normal) / (2 * normal2);
  Segment result = line(start, end);
  result.centre_ = start + to_centre;
  result.y_axis_ = glm::cross(to_centre, normal) / std::sqrt(normal2);
  // The path turns at `through` by half the sweep.
  result.sweep_ = 2 * std::atan2(std::sqrt(normal2), glm::dot(a, end - through));
  return result;
}

Segment Segment::conic(glm::dvec3 centre, glm::dvec3 x, glm::dvec3 y, double from, double sweep) {
  const glm::dvec2 first = at_angle(from);
  const glm::dvec2 last = at_angle(from + sweep);
  Segment result = line(centre + x * first.x + y * first.y, centre + x * last.x + y * last.y);
  result.centre_ = centre;
  result.y_axis_ = (y * first.x - x * first.y) * (sweep < 0 ? -1.0 : 1.0);
  result.sweep_ = std::min(std::abs(sweep), full_turn);
  if (result.sweep_ == full_turn) result.end_ = result.start_;
  return result;
}

bool Segment::is_circular() const {
  const double radius = glm::length(x_axis());
  const double error =
      std::abs(glm::length(y_axis_) - radius) + std::abs(glm::dot(x_axis(), y_axis_)) / radius;
  return !is_line() &&
         error <= circular_arc_tolerance * radius + centre_rounding * glm::length(centre_);
}

glm::dvec3 Segment::point(double t) const {
  if (t == 1) return end_;
  if (is_line()) return start_ + t * (end_ - start_);
  // From the start, which keeps a short arc of a large circle accurate.
  const glm::dvec2 half = at_angle(t * sweep_ / 2);
  return start_ + 2 * half.y * (y_axis_ * half.x - x_axis() * half.y);
}

glm::dvec3 Segment::derivative(double t) const {
  if (is_line()) return end_ - start_;
  const glm::dvec2 angle = at_angle(t * sweep_);
  return sweep_ * (y_axis_ * angle.x - x_axis() * angle.y);
}

double Segment::parameter(glm::dvec3 p) const {
  if (is_line()) {
    const glm::dvec3 along = end_ - start_;
    const double length2 = glm::dot(along, along);
    return length2 > 0 ? glm::clamp(glm::dot(p - start_, along) / length2, 0.0, 1.0) : 0;
  }
  if (is_circular()) {
    const double angle =
        std::atan2(glm::dot(p - centre_, y_axis_), glm::dot(p - centre_, x_axis()));
    return glm::clamp(unwrap(angle, sweep_ / 2) / sweep_, 0.0, 1.0);
  }
  // An ellipse has no simple closed form, so each local minimum of the distance is tried.
  double best = 0;
  for_each_minimum([&](double t) { return glm::dot(point(t) - p, derivative(t)); }, 0, 1,
                   4 + static_cast<int>(sweep_ * 8),
                   [&](double t) {
                     if (glm::distance(point(t), p) < glm::distance(point(best), p)) best = t;
                   });
  return best;
}

double Segment::distance(glm::dvec3 p) const { return glm::distance(point(parameter(p)), p); }

double Segment::length() const {
  if (is_line() || is_circular()) return glm::length(derivative(0));
  constexpr int panels = 64;  // Two-point Gauss quadrature on each.
  double sum = 0;
  for (int i = 0; i < panels; ++i) {
    for (const double side : {-0.5, 0.5}) {
      sum += glm::length(derivative((i + 0.5 + side * std::numbers::inv_sqrt3) / panels));
    }
  }
  return sum / (2 * panels);
}

Box Segment::bounds() const {
  Box box{glm::min(start_, end_), glm::max(start_, end_)};
  for (int axis = 0; axis < 3 && !is_line(); ++axis) {
    for_each_extremum(*this, axis, [&](double t) { box.add(point(t)); });
  }
  return box;
}

Segment Segment::part(double from, double to) const {
  if (is_line()) return line(point(from), point(to));
  Segment result = conic(centre_, x_axis(), y_axis_, from * sweep_, (to - from) * sweep_);
  result.start_ = point(from);
  result.end_ = point(to);
  return result;
}

Segment Segment::transformed(const glm::dmat4& affine) const {
  const Affine map{glm::dmat3{affine}, glm::dvec3{affine[3]}};
  Segment result = line(map(start_), map(end_));
  result.centre_ = map(centre_);
  result.y_axis_ = map.linear * y_axis_;
  result.sweep_ = sweep_;
  return result;
}

}  // namespace ifcsdf

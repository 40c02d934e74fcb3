#include "ifcsdf/circle.h"

#include "base/tolerances.h"
#include "geometry/elementary.h"

namespace ifcsdf {
namespace {

/// Per metre of radius. On a circle of more than 1 km, `zero_length` grows with the radius, as the
/// rounding of its angles does.
constexpr double zero_length_growth = 1e-3;

}  // namespace

glm::dvec3 Circle::point(double angle) const {
  return placement.to_world({radius * at_angle(angle), 0});
}

glm::dvec3 Circle::tangent(double angle) const {
  return placement.axes * glm::dvec3{left_of(at_angle(angle)), 0};
}

double Circle::parameter(glm::dvec3 p) const {
  const glm::dvec3 q = placement.to_local(p);
  if (q.x == 0 && q.y == 0) return 0;
  const double angle = unwrap(std::atan2(q.y, q.x), pi);
  return angle < full_turn ? angle : 0;
}

double Circle::implicit(glm::dvec3 p) const {
  const glm::dvec3 q = placement.to_local(p);
  return q.x * q.x + q.y * q.y - radius * radius;
}

glm::dvec3 Circle::nearest(glm::dvec3 p) const { return point(parameter(p)); }

double Circle::distance(glm::dvec3 p) const {
  return glm::distance(to_meridian(placement.to_local(p)), {radius, 0});
}

Segment Circle::trimmed(double from, double to, Sense sense) const {
  const double direction = sense == Sense::counter_clockwise ? 1 : -1;
  double sweep = unwrap(direction * (to - from), pi);
  // By length, not by angle: a tiny angle on a large circle is a real arc.
  if (sweep * radius < tolerance::zero_length * std::max(1.0, radius * zero_length_growth)) {
    sweep = full_turn;
  }
  return Segment::conic(placement.origin, radius * placement.axes[0], radius * placement.axes[1],
                        from, direction * sweep);
}

}  // namespace ifcsdf

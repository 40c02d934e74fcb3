#pragma once

#include "ifcsdf/curve.h"
#include "ifcsdf/placement.h"

namespace ifcsdf {

enum class Sense { counter_clockwise, clockwise };

/// IfcCircle: a curve in the xy plane of its placement. The parameter is the angle from the
/// placement's x axis, counter-clockwise about its z axis, in radians.
struct Circle {
  double radius;
  Placement placement{};

  [[nodiscard]] glm::dvec3 point(double angle) const;

  /// Of unit length, towards rising parameters.
  [[nodiscard]] glm::dvec3 tangent(double angle) const;

  /// The parameter of the nearest point, in [0, 2π); 0 for a point on the axis.
  [[nodiscard]] double parameter(glm::dvec3 p) const;

  /// x² + y² − R² in the circle's own frame.
  [[nodiscard]] double implicit(glm::dvec3 p) const;

  [[nodiscard]] glm::dvec3 nearest(glm::dvec3 p) const;
  [[nodiscard]] double distance(glm::dvec3 p) const;

  /// IfcTrimmedCurve: the arc from `from` to `to` that turns in the given sense, even where that is
  /// the long way round. Parameters are cyclic, and equal ones give the whole circle.
  [[nodiscard]] Segment trimmed(double from, double to,
                                Sense sense = Sense::counter_clockwise) const;
};

}  // namespace ifcsdf

// Rounds the corners of a polyline with circular arcs that are tangent to both edges.
//
// A fillet of radius r at a turn by the angle a starts r tan(a / 2) before the corner. That length
// is its setback. Where two setbacks are longer than the edge between them, both shrink to fit.
#pragma once

#include <span>

#include "ifcsdf/curve.h"

namespace ifcsdf {

struct FilletCorner {
  glm::dvec3 point;
  double radius = 0;
};

struct Filleted {
  Curve curve;
  bool shrunk = false;  ///< Some radius did not fit between its neighbours, and was made to.
};

/// The polyline through the corners, each rounded by a circular arc.
[[nodiscard]] Filleted fillet_corners(std::span<const FilletCorner> corners, bool closed);

/// The polyline with one radius at every corner. A curve that has an arc is left as it is.
[[nodiscard]] Filleted fillet_polyline(const Curve& polyline, double radius, double precision);

}  // namespace ifcsdf

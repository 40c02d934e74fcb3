// Areas and bounds of polygons. A polygon is any random-access range of corners, with a projection
// that gives the position of each.
#pragma once

#include <functional>

#include "base/maths.h"
#include "ifcsdf/box.h"

namespace ifcsdf {

/// Of a polygon in the plane, by the shoelace formula. Positive if it turns counter-clockwise.
template <class Corners, class Position = std::identity>
[[nodiscard]] double area(const Corners& corners, Position position = {}) {
  const auto at = [&](std::size_t i) -> glm::dvec2 { return std::invoke(position, corners[i]); };
  double twice = 0;
  for (std::size_t i = 2; i < corners.size(); ++i) twice += wedge(at(i - 1) - at(0), at(i) - at(0));
  return twice / 2;
}

/// Of a polygon in space: twice its area, along its normal. The polygon need not be flat.
template <class Corners, class Position = std::identity>
[[nodiscard]] glm::dvec3 area_vector(const Corners& corners, Position position = {}) {
  const auto at = [&](std::size_t i) -> glm::dvec3 { return std::invoke(position, corners[i]); };
  glm::dvec3 sum{0};
  for (std::size_t i = 2; i < corners.size(); ++i) {
    sum += glm::cross(at(i - 1) - at(0), at(i) - at(0));
  }
  return sum;
}

/// Of a polygon in the plane. The box lies in z = 0.
template <class Corners, class Position = std::identity>
[[nodiscard]] Box bounds_of(const Corners& corners, Position position = {}) {
  Box box;
  for (const auto& each : corners) box.add({std::invoke(position, each), 0});
  return box;
}

}  // namespace ifcsdf

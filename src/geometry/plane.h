// The planes that users give, for sections and slices.
#pragma once

#include <string>

#include "base/tolerances.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"
#include "ifcsdf/plane.h"

namespace ifcsdf {

/// With a normal of unit length. Throws Error, which names it as `what`, if it is no plane.
[[nodiscard]] inline Plane checked(const Plane& plane, const std::string& what) {
  const Plane unit{plane.point, glm::normalize(plane.normal)};
  if (!is_finite(unit.point) || !is_finite(unit.normal))
    throw Error{what + " needs a finite point and a normal that is not zero"};
  return unit;
}

/// For a viewer on the side of the normal, which is of unit length: x runs to the right, and y up,
/// or in a level plane along the project's y.
[[nodiscard]] inline Placement frame_of(const Plane& plane) {
  const glm::dvec3 up = std::abs(plane.normal.z) > 1 - tolerance::parallel_view
                            ? glm::dvec3{0, 1, 0}
                            : glm::dvec3{0, 0, 1};
  return Placement::from_axes(plane.point, plane.normal, glm::cross(up, plane.normal));
}

}  // namespace ifcsdf

#pragma once

#include <functional>

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// A point in a plane, with the unit tangent there.
struct Pose {
  glm::dvec2 point;
  glm::dvec2 tangent;
};

/// An IfcCurveSegment in its placement.
struct CurveSegment {
  double length;
  std::function<Pose(double)> at;  ///< By the distance from its start, which may be past its ends.
};

[[nodiscard]] CurveSegment read_curve_segment(Entity segment, Context& context);

}  // namespace ifcsdf::ifc

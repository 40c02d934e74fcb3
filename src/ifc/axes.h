// Reads points, directions, axis placements and transformation operators.
#pragma once

#include <vector>

#include "geometry/affine.h"
#include "ifc/document.h"

namespace ifcsdf::ifc {

/// A list of two or three lengths.
[[nodiscard]] glm::dvec3 read_coordinates(Attribute list);

/// An IfcCartesianPoint, in metres. A 2D one has z = 0.
[[nodiscard]] glm::dvec3 read_point(Attribute reference);

/// An IfcCartesianPointList.
[[nodiscard]] std::vector<glm::dvec3> read_points(Entity list);

/// An IfcDirection, of unit length.
[[nodiscard]] glm::dvec3 read_direction(Attribute reference);

/// An IfcAxis1Placement, IfcAxis2Placement2D or IfcAxis2Placement3D. The identity if unset.
[[nodiscard]] Placement read_axes(Attribute reference);

/// An IfcCartesianTransformationOperator, which may scale and mirror. Lengths are multiplied by
/// `unit`.
[[nodiscard]] glm::dmat4 read_operator(Attribute reference, double unit);

}  // namespace ifcsdf::ifc

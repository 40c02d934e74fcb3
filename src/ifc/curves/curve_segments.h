// Reads IfcCurveSegment: a piece of a line, circle, spiral or polynomial in an alignment.
#pragma once

#include "geometry/curves/plane_curves.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

[[nodiscard]] PlaneSegment read_curve_segment(Entity segment, ItemContext& context);

}  // namespace ifcsdf::ifc

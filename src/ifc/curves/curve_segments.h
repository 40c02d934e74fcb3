#pragma once

#include "geometry/curves/plane_curves.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

[[nodiscard]] PlaneSegment read_curve_segment(Entity segment, Context& context);

}  // namespace ifcsdf::ifc

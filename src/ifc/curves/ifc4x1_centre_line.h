// Reads the centre lines of IFC4X1 and IFC4X2, whose classes IFC4X3 has replaced.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// An IfcAlignmentCurve, or an IfcCurveSegment2D by itself.
[[nodiscard]] CentreLine read_ifc4x1_centre_line(Entity curve, ItemContext& context);

}  // namespace ifcsdf::ifc

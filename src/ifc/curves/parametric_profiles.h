// Reads the profiles that are given by their dimensions, such as rectangles and steel sections.
#pragma once

#include "ifc/diagnostics.h"
#include "ifcsdf/curve.h"

namespace ifcsdf::ifc {

/// An IfcParameterizedProfileDef before its Position. The outline runs counter-clockwise from where
/// the default texture mapping starts: the first corner after +y, or +y itself if it is smooth.
[[nodiscard]] Profile parametric_profile(Entity profile, Diagnostics& diagnostics);

}  // namespace ifcsdf::ifc

#pragma once

#include "ifc/notes.h"
#include "ifcsdf/curve.h"

namespace ifcsdf::ifc {

/// An IfcParameterizedProfileDef before its Position. The outline runs counter-clockwise from where
/// the default texture mapping starts: the first corner after +y, or +y itself if it is smooth.
[[nodiscard]] Profile parametric_profile(Entity profile, Notes& notes);

}  // namespace ifcsdf::ifc

// Reads placements at the crossings of grid axes.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The frame, in its grid's, at an IfcVirtualGridIntersection. `direction` is unset, an
/// IfcDirection or a second intersection.
[[nodiscard]] Placement read_grid_axes(Attribute location, Attribute direction,
                                       ItemContext& context);

}  // namespace ifcsdf::ifc

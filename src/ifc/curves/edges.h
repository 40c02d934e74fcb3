// Reads the curves of a brep's edges.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The piece of an IfcEdgeCurve's curve between its vertices.
[[nodiscard]] Curve read_edge_curve(Entity edge, glm::dvec3 start, glm::dvec3 end,
                                    ItemContext& context);

}  // namespace ifcsdf::ifc

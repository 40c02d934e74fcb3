// Reads the curves of roads and railways, and any other curve by the distance along it.
#pragma once

#include "geometry/curves/path.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Whether a curve is given by the distance along it, as those of roads and railways are.
[[nodiscard]] bool is_centre_line(Entity curve);

/// Such a curve as lines and arcs. Its parameter is the chainage, in the file's unit.
[[nodiscard]] Path read_centre_line_path(Entity curve, ItemContext& context);

/// Any curve with a start, by the distance along it.
[[nodiscard]] const CentreLine& read_centre_line(Entity curve, ItemContext& context);

/// The chainage at an IfcCurveMeasureSelect, which is a length or a parameter.
[[nodiscard]] double read_measure(Attribute measure, const CentreLine& centre_line);

/// An IfcPointByDistanceExpression, or IFC4X1's IfcDistanceExpression, whose offsets are upright.
[[nodiscard]] ChainageOffset read_chainage(Entity point, const CentreLine& centre_line);

}  // namespace ifcsdf::ifc

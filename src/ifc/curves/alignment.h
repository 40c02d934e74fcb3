// Reads the curves of roads and railways, and any other curve by the distance along it.
#pragma once

#include "geometry/curves/path.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Whether a curve is given by the distance along it, as those of roads and railways are.
[[nodiscard]] bool is_alignment_curve(Entity curve);

/// Such a curve as lines and arcs. Its parameter is the station, in the file's unit.
[[nodiscard]] Path read_alignment_path(Entity curve, ItemContext& context);

/// Any curve with a start, by the distance along it.
[[nodiscard]] const AlignmentCurve& read_alignment(Entity curve, ItemContext& context);

/// The station at an IfcCurveMeasureSelect, which is a length or a parameter.
[[nodiscard]] double read_measure(Attribute measure, const AlignmentCurve& alignment);

/// An IfcPointByDistanceExpression, or IFC4X1's IfcDistanceExpression, whose offsets are upright.
[[nodiscard]] StationOffset read_station(Entity point, const AlignmentCurve& alignment);

}  // namespace ifcsdf::ifc

// Reads the curves of IFC4X3's roads and railways, and what is placed along them.
#pragma once

#include "geometry/curves/path.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Whether a curve is made of IfcCurveSegments, or is offset from another by distances along it.
[[nodiscard]] bool is_alignment_curve(Entity curve);

/// Such a curve as chords. Its parameter is the distance along it in plan, in the file's unit.
[[nodiscard]] Path read_alignment_path(Entity curve, ItemContext& context);

/// Any curve, by the distance along it.
[[nodiscard]] const AlignmentCurve& read_alignment(Entity curve, ItemContext& context);

/// An IfcAxis2PlacementLinear.
[[nodiscard]] Placement read_linear_axes(Attribute reference, ItemContext& context);

/// An IfcPointByDistanceExpression.
[[nodiscard]] StationOffset read_station(Attribute reference);

}  // namespace ifcsdf::ifc

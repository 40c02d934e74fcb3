// Reads the IfcCurveSegments of an alignment: pieces of other curves, each moved into its place.
#pragma once

#include "geometry/curves/cant.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Those of an IfcCompositeCurve, without the ones of no length that only mark an end. Never empty.
[[nodiscard]] std::vector<AlignmentCurve> read_curve_segments(Entity curve, ItemContext& context);

/// The same for an IfcSegmentedReferenceCurve.
[[nodiscard]] std::vector<CantSegment> read_cant_segments(Entity curve, ItemContext& context);

}  // namespace ifcsdf::ifc

// Reads the IfcCurveSegments of a centre line: pieces of other curves, each moved into its place.
#pragma once

#include "geometry/curves/cant.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Those of an IfcCompositeCurve, without the ones of no length that only mark an end. Never empty.
[[nodiscard]] std::vector<CentreLine> read_curve_segments(Entity curve, ItemContext& context);

/// An IfcGradientCurve over its base curve.
[[nodiscard]] CentreLine read_gradient_curve(Entity curve, const CentreLine& base,
                                             ItemContext& context);

/// The segments of an IfcSegmentedReferenceCurve, without those of no length. Never empty.
[[nodiscard]] std::vector<CantSegment> read_cant_segments(Entity curve, ItemContext& context);

}  // namespace ifcsdf::ifc

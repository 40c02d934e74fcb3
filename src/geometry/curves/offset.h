// Offset curves in the plane z = 0, for curves of lines and circular arcs.
//
// Each segment is moved sideways, and then neighbours are cut back or prolonged to where they
// cross. That mitres the corners. Segments that are not neighbours are never compared.
#pragma once

#include "ifcsdf/curve.h"

namespace ifcsdf {

/// The curve that runs `distance` to the left. Throws Error if a segment would turn inside out.
[[nodiscard]] Curve offset(const Curve& curve, double distance, bool closed);

/// The area within `half_width` of a centre line, with square ends unless the line is `closed`.
[[nodiscard]] Profile stroked(const Curve& centre, double half_width, bool closed);

}  // namespace ifcsdf

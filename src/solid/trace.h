#pragma once

#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// Lines and arcs along which the curved face `over` crosses the surface of `other`, whose bounds
/// are `box`. They cover at least where it crosses `other` itself.
[[nodiscard]] Curve trace_crossing(const Face& over, const Face& other, const Box& box,
                                   double precision);

/// Whether some point of the curved face `over`, near `box`, is more than `precision` outside
/// (side 1) or inside (side -1) the surface of `other`.
[[nodiscard]] bool reaches(const Face& over, const Face& other, const Box& box, int side,
                           double precision);

}  // namespace ifcsdf

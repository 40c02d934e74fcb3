// Surface-surface intersection, where at least one face is curved, by subdivision.
//
// The signed distance to the other surface is a function f of this face's (u, v), and the curve
// is where f = 0. A window of that domain is halved until 3 × 3 samples show one of two things:
//
//     f has no zero here           f is monotone along u (or v)
//     +   +   +                    −   − / +
//     +   +   +                    −   /   +
//     +   +   +                    −  /+   +
//
// In the second case each row has one zero at most, so the curve is a graph over the other axis,
// and arcs are fitted to it.
#pragma once

#include "base/tolerances.h"
#include "geometry/surfaces/face.h"
#include "solid/evaluation/limits_reached.h"

namespace ifcsdf {

/// Lines and arcs along which the curved face `over` crosses the surface of `other`, whose bounds
/// are `box`. They cover at least where it crosses `other` itself.
[[nodiscard]] Curve intersection_curves(const Face& over, const Face& other, const Box& box,
                                        double precision, LimitsReached& reached,
                                        double fitted_within = tolerance::arc_fit);

/// Whether some point of the curved face `over`, near `box`, is more than `precision` outside
/// (side 1) or inside (side -1) the surface of `other`.
[[nodiscard]] bool protrudes(const Face& over, const Face& other, const Box& box, int side,
                             double precision, LimitsReached& reached);

}  // namespace ifcsdf

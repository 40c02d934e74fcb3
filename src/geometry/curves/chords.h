// Replaces curves by chords: straight lines between points on them.
#pragma once

#include <functional>

#include "geometry/curves/path.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

/// In metres. A computed point that is farther from the origin comes from a degenerate curve.
inline constexpr double max_curve_reach = 1e13;

/// How many equal chords stay within `tolerance` of the segment. It is a whole number, but may be
/// too large for an integer, so pass it to `Faceting::spend` first.
[[nodiscard]] double chord_count(const Segment& segment, double tolerance);

/// Appends that many chords, over equal steps of the segment's parameter.
void append_chords(const Segment& segment, double count, Curve& into);

/// The curve with every arc that is not circular replaced by chords.
[[nodiscard]] Curve with_ellipses_faceted(const Curve& curve, const Faceting& faceting);

/// A polyline within half the tolerance of any curve, with a corner at each of the rising
/// `breakpoints` and wherever else it needs one. The other half is left for what is built on it.
/// It keeps the curve's parameters. Throws Error if the curve is not finite, or too abrupt to
/// follow.
[[nodiscard]] Path adaptive_chords(const std::function<glm::dvec3(double)>& point,
                                   std::span<const double> breakpoints, const Faceting& faceting);

/// The corners that an edge between two vertices needs in order to follow `curve` within half the
/// tolerance. The vertices themselves are not among them.
[[nodiscard]] std::vector<glm::dvec3> edge_corners(const Curve& curve, glm::dvec3 start,
                                                   glm::dvec3 end, const Faceting& faceting);

}  // namespace ifcsdf

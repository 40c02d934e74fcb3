// Alignments: the centre lines of roads and railways.
//
// An alignment is drawn twice: in plan, and as a height over the distance along that plan. A place
// on it is given by that distance, which is called its station.
#pragma once

#include "geometry/curves/path.h"
#include "geometry/curves/plane_curves.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

/// A moving frame, by the station in metres.
struct AlignmentCurve {
  std::function<Placement(double)> frame;  ///< x is the tangent, and y is level and to its left.
  std::vector<double> breakpoints;         ///< Where its pieces start, and its end.
  int depth = 0;                           ///< How many other alignments `frame` calls through.
};

/// A place beside an alignment, in metres.
struct StationOffset {
  double distance;
  glm::dvec3 offset;  ///< Along, to the left and up.
};

/// The segments one after another, in the plane z = 0.
[[nodiscard]] AlignmentCurve horizontal_alignment(const std::vector<PlaneSegment>& segments);

/// Lines and circular arcs in space. The station is the length along them, and not in plan.
[[nodiscard]] AlignmentCurve alignment_along(const Curve& curve);

/// `base` at the heights of segments that lie in the plane of station and height. It must outlive
/// the result. Throws Error if the segments are out of order.
[[nodiscard]] AlignmentCurve with_gradient(const AlignmentCurve& base,
                                           const std::vector<PlaneSegment>& segments);

/// `base` moved by offsets that change linearly between their stations. It must outlive the result.
/// Throws Error if there are none, or they are out of order.
[[nodiscard]] AlignmentCurve with_offsets(const AlignmentCurve& base,
                                          std::span<const StationOffset> stations);

/// The alignment as `adaptive_chords`, with the station in multiples of `unit` as the parameter.
[[nodiscard]] Path alignment_chords(const AlignmentCurve& alignment, double unit,
                                    const Faceting& faceting);

}  // namespace ifcsdf

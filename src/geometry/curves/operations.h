// Small operations on whole curves, which are lists of lines and arcs.
#pragma once

#include "base/assert.h"
#include "geometry/affine.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// Of unit length.
[[nodiscard]] inline glm::dvec3 tangent(const Segment& segment, double t) {
  return glm::normalize(segment.derivative(t));
}

/// Visits each parameter below 1 at which an arc turns back along a coordinate axis.
template <class Visit>
void for_each_extremum(const Segment& arc, int axis, const Visit& visit) {
  IFCSDF_EXPECT(!arc.is_line());
  const double peak = std::atan2(arc.y_axis()[axis], arc.x_axis()[axis]);
  for (const double angle : {unwrap(peak, pi), unwrap(peak + pi, pi)}) {
    if (angle < arc.sweep()) visit(angle / arc.sweep());
  }
}

/// Whether the curve ends within `precision` of its start.
[[nodiscard]] inline bool is_closed(const Curve& curve, double precision) {
  IFCSDF_EXPECT(!curve.empty());
  return glm::distance(curve.front().start(), curve.back().end()) < precision;
}

/// The widest gap between a segment's end and the next one's start. If the curve is `closed`, its
/// first segment follows its last.
[[nodiscard]] double widest_gap(const Curve& curve, bool closed);

[[nodiscard]] double curve_length(const Curve& curve);
[[nodiscard]] Box curve_bounds(const Curve& curve);

/// The sum of the unit tangents on both sides of the start of segment `i`, which may be one past
/// the last. It is normal to the plane that halves the corner there: the mitre plane.
[[nodiscard]] glm::dvec3 tangent_sum(const Curve& curve, std::size_t i, bool closed);

[[nodiscard]] Curve reversed(Curve curve);
[[nodiscard]] Curve transformed(Curve curve, const glm::dmat4& affine);

/// The curve projected onto the plane z = 0.
[[nodiscard]] Curve projected_to_xy(Curve curve);

/// The curve without segments of zero length, and with each one starting where the last one ended:
/// small gaps are pulled shut, and others get a line.
[[nodiscard]] Curve joined(const Curve& curve, bool close);

}  // namespace ifcsdf

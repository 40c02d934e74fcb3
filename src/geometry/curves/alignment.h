// Alignments: the centre lines of roads and railways.
//
// An alignment is drawn twice: in plan, and as a height over the distance along that plan. A place
// on it is given by that distance, which is called its station. Any other curve can serve as an
// alignment too, with the length along it as the station.
#pragma once

#include <memory>

#include "geometry/curves/path.h"
#include "geometry/curves/plane_curves.h"

namespace ifcsdf {

/// A moving frame, by the station in metres. Its x is the tangent and its y points to the left. It
/// is cheap to copy but for its breakpoints, and throws Error where it cannot be followed.
struct AlignmentCurve {
  /// The frame at `station` on the smooth piece that holds the station `piece`, continued as far as
  /// need be. So both sides of a corner can be asked for.
  std::function<Placement(double station, double piece)> frame_on{};
  std::vector<double> breakpoints{};  ///< Where its pieces start, and its end.
  int depth = 0;                      ///< How many other alignments `frame_on` calls through.
  bool is_faceted = false;            ///< Whether it has chords that stand for a smooth curve.

  /// The stations at other measures of the way. All but the parameter equal the station at the
  /// start. A curve that is given by its length has no parameter.
  std::function<double(double)> station_at_length = std::identity{};
  std::function<double(double)> station_at_plan_length = std::identity{};
  std::function<double(double)> station_at_parameter{};

  /// At a corner, that of the piece before it.
  [[nodiscard]] Placement frame(double station) const {
    return frame_on(station, station - tolerance::max_precision);
  }
};

/// A place beside an alignment, in metres.
struct StationOffset {
  double station;
  glm::dvec3 offset;  ///< In the alignment's frame: along, to the left and up.
};

/// A function whose copies share what it has captured.
template <class Function>
[[nodiscard]] auto shared_function(Function function) {
  return [shared = std::make_shared<const Function>(std::move(function))](auto... arguments) {
    return (*shared)(arguments...);
  };
}

/// Which interval between at least two rising bounds holds `x`, or else is nearest.
[[nodiscard]] std::size_t interval_at(std::span<const double> bounds, double x);

/// x along the tangent, and y level and to its left.
[[nodiscard]] Placement level_frame(glm::dvec3 point, glm::dvec3 tangent);

/// The same origin and heading, with z straight up.
[[nodiscard]] Placement upright(const Placement& frame);

/// Adds those of `stations` that lie between the alignment's ends to its breakpoints.
void add_breakpoints(AlignmentCurve& alignment, std::span<const double> stations);

/// A smooth curve, which has no breakpoints since it has no ends.
[[nodiscard]] AlignmentCurve alignment_along(const PlaneCurve& curve);

/// Lines and arcs in space, of which at least one has a length. Its frames are level.
[[nodiscard]] AlignmentCurve alignment_along(const Path& path);

/// The same with frames that never turn about the tangent, and so stay sound where it is vertical
/// (Bishop, "There is more than one way to frame a curve", 1975). Throws Error if it doubles back.
[[nodiscard]] AlignmentCurve rotation_minimising(const Curve& curve);

/// The piece of `parent` from `start` on, moved so that it leaves the placement's origin along its
/// x axis. With a negative length it runs backwards along the parent. Its stations start at 0.
[[nodiscard]] AlignmentCurve placed_part(const AlignmentCurve& parent, double start,
                                         double signed_length, const Placement& placement);

/// Parts one after another, from the station `start`.
[[nodiscard]] AlignmentCurve chained(const std::vector<AlignmentCurve>& parts, double start = 0);

/// `base` at the heights of parts that lie in the plane of station and height. Throws Error if they
/// are out of order, or deeply nested.
[[nodiscard]] AlignmentCurve with_gradient(const AlignmentCurve& base,
                                           const std::vector<AlignmentCurve>& parts);

/// `base` moved by offsets that change linearly between their stations. If they `are_upright`, they
/// are in its upright frames. Throws Error if there are none, or they are out of order.
[[nodiscard]] AlignmentCurve with_offsets(const AlignmentCurve& base,
                                          std::vector<StationOffset> offsets, bool are_upright);

/// `base` with upright frames, whose x is no longer the tangent where it climbs.
[[nodiscard]] AlignmentCurve with_upright_frames(const AlignmentCurve& base);

}  // namespace ifcsdf

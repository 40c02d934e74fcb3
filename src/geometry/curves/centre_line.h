// The centre lines of roads and railways, which IFC calls alignments.
//
// A centre line is drawn twice: in plan, and as a height over the distance along that plan. A place
// on it is given by that distance, which is called its chainage. Any other curve can serve as a
// centre line too, with the length along it as the chainage.
#pragma once

#include <memory>

#include "base/tolerances.h"
#include "geometry/curves/path.h"
#include "geometry/curves/plane_curves.h"

namespace ifcsdf {

/// A moving frame, by the chainage in metres. Its x is the tangent and its y points to the left. It
/// is cheap to copy but for its breakpoints, and throws Error where it cannot be followed.
struct CentreLine {
  /// The frame at `chainage` on the smooth piece that holds the chainage `piece`, continued as far
  /// as need be. So both sides of a corner can be asked for.
  std::function<Placement(double chainage, double piece)> frame_on{};
  std::vector<double> breakpoints{};  ///< Where its pieces start, and its end.
  int depth = 0;                      ///< How many other centre lines `frame_on` calls through.
  int offset_depth = 0;               ///< How many of those are offset curves.
  bool is_faceted = false;            ///< Whether it has chords that stand for a smooth curve.

  /// The chainages at other measures of the way. All but the parameter equal the chainage at the
  /// start. A curve that is given by its length has no parameter.
  std::function<double(double)> chainage_at_length = std::identity{};
  std::function<double(double)> chainage_at_plan_length = std::identity{};
  std::function<double(double)> chainage_at_parameter{};

  /// At a corner, that of the piece before it. No piece comes before the start.
  [[nodiscard]] Placement frame(double chainage) const {
    const bool is_start = !breakpoints.empty() &&
                          std::abs(chainage - breakpoints.front()) <= tolerance::max_precision;
    return frame_on(chainage, chainage + (is_start ? 1 : -1) * tolerance::max_precision);
  }
};

/// A place beside a centre line, in metres.
struct ChainageOffset {
  double chainage;
  glm::dvec3 offset;  ///< In the centre line's frame: along, to the left and up.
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

/// Adds those of `chainages` that lie between the centre line's ends to its breakpoints.
void add_breakpoints(CentreLine& centre_line, std::span<const double> chainages);

/// Cuts off what lies outside these chainages. Throws Error if nothing is left.
void clip_to(CentreLine& centre_line, double first, double last);

/// A smooth curve, which has no breakpoints since it has no ends.
[[nodiscard]] CentreLine centre_line_along(const PlaneCurve& curve);

/// Lines and arcs in space, of which at least one has a length. Its frames are level.
[[nodiscard]] CentreLine centre_line_along(const Path& path);

/// The same with frames that never turn about the tangent, and so stay sound where it is vertical
/// (Bishop, "There is more than one way to frame a curve", 1975). Throws Error if it doubles back.
[[nodiscard]] CentreLine rotation_minimising(const Curve& curve);

/// The piece of `parent` from `start` on, moved so that it leaves the placement's origin along its
/// x axis. With a negative length it runs backwards along the parent. Its chainages start at 0.
[[nodiscard]] CentreLine placed_part(const CentreLine& parent, double start, double signed_length,
                                     const Placement& placement);

/// The same for a circle, in pieces of at most one turn, since samples of a longer piece would
/// alias. Throws Error past 1024 turns.
[[nodiscard]] CentreLine circular_part(double radius, double start, double signed_length,
                                       const Placement& placement);

/// Parts one after another, from the chainage `start`.
[[nodiscard]] CentreLine chained(const std::vector<CentreLine>& parts, double start = 0);

/// `base` at the heights of parts that lie in the plane of chainage and height. It starts with the
/// first part and ends at the chainage `end`, unless `base` is shorter. Throws Error if the parts
/// are out of order, deeply nested, or nowhere over `base`.
[[nodiscard]] CentreLine with_gradient(const CentreLine& base, const std::vector<CentreLine>& parts,
                                       double end);

/// `base` moved by offsets that change linearly between their chainages. If they `are_upright`,
/// they are in its upright frames. The result keeps the chainages and the roll of `base`, and has
/// its own tangent. Throws Error if there are no offsets, if they are out of order, or if too many
/// offset curves are nested.
[[nodiscard]] CentreLine with_offsets(const CentreLine& base, std::vector<ChainageOffset> offsets,
                                      bool are_upright);

/// `base` with upright frames, whose x is no longer the tangent where it climbs.
[[nodiscard]] CentreLine with_upright_frames(const CentreLine& base);

}  // namespace ifcsdf

#include "geometry/curves/cant.h"

#include <algorithm>

#include "base/tolerances.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// How much of its change the cant has made at a chainage.
double share_of_change(const CantSegment& segment, double chainage) {
  const double t =
      (chainage - segment.start.chainage) / (segment.end.chainage - segment.start.chainage);
  const auto curvature = [&](double u) {
    return segment.spiral.curvature(
        glm::mix(segment.spiral_range.min, segment.spiral_range.max, u));
  };
  const double first = curvature(0);
  const double change = curvature(1) - first;
  return std::abs(change) > tolerance::relative_rounding * std::abs(first)
             ? (curvature(t) - first) / change
             : t;
}

}  // namespace

CentreLine with_cant(const CentreLine& base, const std::vector<CantSegment>& segments) {
  IFCSDF_EXPECT(!segments.empty());
  std::vector<double> starts;
  std::vector<double> ends;
  for (const CantSegment& segment : segments) {
    starts.push_back(segment.start.chainage);
    ends.push_back(segment.end.chainage);
    if (!(starts.back() < ends.back())) throw Error{"its segments are out of order"};
  }
  if (!std::ranges::is_sorted(starts)) throw Error{"its segments are out of order"};
  CentreLine result = base;
  ++result.depth;
  clip_to(result, starts.front(), ends.back());
  add_breakpoints(result, starts);
  add_breakpoints(result, ends);
  starts.push_back(infinity);
  result.frame_on = shared_function([=, base_on = base.frame_on](double chainage, double piece) {
    const CantSegment& segment = segments[interval_at(starts, piece)];
    const Cant& start = segment.start;
    const Cant& end = segment.end;
    const auto share = [&](double at) {
      return piece < start.chainage ? 0 : piece > end.chainage ? 1 : share_of_change(segment, at);
    };
    const double step = tolerance::chainage_step;
    const double climb = (end.height - start.height) *
                         (share(chainage + step) - share(chainage - step)) / (2 * step);
    const double t = share(chainage);
    const Placement below = base_on(chainage, piece);
    const glm::dvec3 up{0, 0, 1};
    const Placement frame =
        level_frame(below.origin + glm::mix(start.height, end.height, t) * up,
                    below.axes[0] + climb * glm::length(glm::dvec2{below.axes[0]}) * up);
    const glm::dvec2 roll = at_angle(glm::mix(start.roll, end.roll, t));
    return frame * Placement{{0, 0, 0}, {{1, 0, 0}, {0, roll.x, -roll.y}, {0, roll.y, roll.x}}};
  });
  return result;
}

}  // namespace ifcsdf

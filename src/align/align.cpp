#include "ifcsdf/align.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "align/point_reservoir.h"
#include "align/pose_search.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/text/transform_file.h"
#include "scene/usable_range.h"

namespace ifcsdf {

void PointReservoir::add(glm::dvec3 point) {
  if (!is_usable(point)) {
    ++unusable_;
  } else if (++seen_ <= capacity) {
    points_.push_back(point);
  } else if (const std::uint64_t slot = random_() % seen_; slot < capacity) {
    points_[slot] = point;
  }
}

Alignment PointReservoir::align(const Scene& scene, const AlignOptions& options,
                                std::vector<glm::dvec3> stations, const std::string& name) {
  const PoseSearchOptions moved{std::move(stations), options.dof, options.start.has_value()};
  const Surfels surfels = surfels_of(std::exchange(points_, {}));
  FoundPose result = find_pose(scene, surfels, moved);
  std::vector<std::string>& warnings = result.best.warnings;
  if (unusable_ != 0) {
    warnings.push_back(fmt::format(
        "left out {} of the points: not finite, withheld, or past 1e15 m", grouped(unusable_)));
  }
  if (result.outcome == FoundPose::Outcome::fits) return std::move(result.best);
  throw Error{name + result.cause + (warnings.empty() ? "" : " (also, " + warnings[0] + ")")};
}

void check_align_options(const AlignOptions& options) {
  if (options.dof != 4 && options.dof != 6) throw Error{"dof must be 4 or 6"};
  if (!std::ranges::all_of(options.stations, is_usable)) throw Error{"stations must be finite"};
  if (options.start) points::check_transform(*options.start);
}

Alignment align(const Scene& scene, Vectors points, const AlignOptions& options) {
  check_align_options(options);
  const glm::dmat4 start = options.start.value_or(glm::dmat4{1});
  PointReservoir reservoir;
  for (std::size_t i = 0; i < points.size(); ++i) reservoir.add(start * glm::dvec4{points[i], 1});
  std::vector<glm::dvec3> stations = options.stations;
  for (glm::dvec3& station : stations) station = start * glm::dvec4{station, 1};
  Alignment result = reservoir.align(scene, options, stations, "");
  result.matrix *= start;
  return result;
}

}  // namespace ifcsdf

#include "ifcsdf/align.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "align/diagnosis.h"
#include "align/point_reservoir.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "points/text/transform_file.h"
#include "scan/open_sides.h"
#include "scene/usable_range.h"

namespace ifcsdf {
namespace {

constexpr std::size_t max_listed_poses = 4;

}  // namespace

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
                                const std::vector<glm::dvec3>& stations, const std::string& name,
                                const std::function<glm::dmat4(const glm::dmat4&)>& for_input) {
  Surfels surfels = surfels_of(std::exchange(points_, {}), aligned_surface);
  orient(surfels, stations);
  Diagnosis found = diagnose(scene, surfels, {options.dof, options.start.has_value()});
  std::vector<std::string>& warnings = found.best.warnings;
  for (std::size_t i = stations.size(); i-- > 0;) {
    if (!view_from(surfels, stations[i]).empty()) continue;
    warnings.insert(warnings.begin(),
                    fmt::format("station {} is far from all of the points, and is ignored: give it "
                                "in the points' own frame and units",
                                i + 1));
  }
  if (unusable_ != 0) {
    warnings.push_back(fmt::format(
        "left out {} of the points: not finite, withheld, or past 1e15 m", grouped(unusable_)));
  }
  found.best.matrix = for_input(found.best.matrix);
  if (found.cause.empty()) return std::move(found.best);

  std::string message = name + found.cause;
  if (!warnings.empty()) message += " (also, " + warnings[0] + ")";
  for (std::size_t i = 0; i < std::min(found.choice.size(), max_listed_poses); ++i) {
    std::string numbers = points::format_transform(for_input(found.choice[i]));
    std::ranges::replace(numbers, '\n', ' ');
    numbers.pop_back();
    message += fmt::format(". Pose {} is: {}", i + 1, numbers);
  }
  throw Error{message};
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
  return reservoir.align(scene, options, stations, "",
                         [&](const glm::dmat4& pose) { return pose * start; });
}

}  // namespace ifcsdf

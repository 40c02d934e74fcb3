#include "ifcsdf/align.h"

#include <fmt/format.h>

#include <algorithm>
#include <glm/matrix.hpp>
#include <random>
#include <utility>

#include "align/pose_search.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "job/file_job.h"
#include "job/frame.h"
#include "points/text/transform_file.h"
#include "scene/index/scene_index.h"

namespace ifcsdf {
namespace {

/// A fair sample of any number of points, by reservoir sampling (Vitter's algorithm R). More points
/// would give no better pose, and with a bound on them memory is bounded whatever their unit.
class PointReservoir {
 public:
  void add(glm::dvec3 point) {
    if (!is_usable(point)) {
      ++unusable_;
    } else if (++seen_ <= capacity) {
      points_.push_back(point);
    } else if (const std::uint64_t slot = random_() % seen_; slot < capacity) {
      points_[slot] = point;
    }
  }

  /// In the frame of the points that were added. `name` goes in front of an error.
  [[nodiscard]] Alignment align(const Scene& scene, const AlignOptions& options,
                                std::vector<glm::dvec3> stations, const std::string& name) {
    const survey::PatchAlignOptions moved{std::move(stations), options.dof,
                                          options.start.has_value()};
    const survey::ScanPatches patches = survey::patches_of(std::exchange(points_, {}));
    survey::PatchAlignment result = survey::align_patches(scene, patches, moved);
    std::vector<std::string>& warnings = result.best.warnings;
    if (unusable_ != 0) {
      warnings.push_back(
          fmt::format("left out {} of the points: not finite, or past 1e15 m", grouped(unusable_)));
    }
    if (result.outcome == survey::PatchAlignment::Outcome::fits) return std::move(result.best);
    throw Error{name + result.cause + (warnings.empty() ? "" : " (also, " + warnings[0] + ")")};
  }

 private:
  static constexpr std::uint64_t capacity = 5'000'000;

  std::vector<glm::dvec3> points_;
  std::uint64_t seen_ = 0;
  std::uint64_t unusable_ = 0;
  std::mt19937_64 random_{capacity};
};

void check_align_options(const AlignOptions& options) {
  if (options.dof != 4 && options.dof != 6) throw Error{"dof must be 4 or 6"};
  if (!std::ranges::all_of(options.stations, is_usable)) throw Error{"stations must be finite"};
  if (options.start) points::check_transform(*options.start);
}

}  // namespace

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

Alignment align_file(const Model& model, const std::filesystem::path& input,
                     const AlignOptions& options, const FileOptions& file) {
  check_align_options(options);
  survey::FileJob job{.input = input, .options = file, .stations = options.stations};
  job.options.transform = options.start.value_or(file.transform);
  PointReservoir reservoir;
  const std::vector<glm::dvec3> stations =
      survey::read_job(model, job, [&](std::span<const glm::dvec3> points) {
        for (const glm::dvec3& point : points) reservoir.add(point);
      });
  Alignment result =
      reservoir.align(model.scene, options, stations, input == "-" ? "" : input.string() + ": ");
  // The pose is in the project frame, and a transform applies before the map is undone.
  const glm::dmat4 unmap = survey::to_model({.unit = 1, .frame = file.frame}, model);
  result.matrix = glm::inverse(unmap) * result.matrix * unmap * job.options.transform;
  for (int column = 0; column < 4; ++column) result.matrix[column].w = column == 3 ? 1 : 0;
  return result;
}

}  // namespace ifcsdf

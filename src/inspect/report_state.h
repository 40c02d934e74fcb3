// What a Report keeps of its points: counts and sums for each element and each voxel, never the
// points themselves. States add up, so parts of a scan can be measured apart and then merged.
#pragma once

#include <array>
#include <forward_list>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/report.h"
#include "inspect/coverage_grid.h"
#include "inspect/distance_accumulator.h"
#include "inspect/earlier_report.h"
#include "scan/voxel_grid.h"

namespace ifcsdf {

struct Analysis;

/// All that a Report knows of its points.
struct ReportState {
  struct ElementState {
    CoverageGrid grid;  ///< Of the points that format 1 stored, which kept no voxels.
    DistanceAccumulator distances{};
    std::uint64_t interior_points = 0;  ///< Those of them that were clear of all neighbours.
  };

  /// Signed distances, in equal steps over twice `histogram_range`, and a bin more at each end.
  using Histogram = std::array<std::uint64_t, 82>;

  std::vector<ElementState> elements;
  Histogram histogram{};
  std::uint64_t clutter = 0;
  std::uint64_t invalid = 0;
  VoxelGrid voxels;
  std::set<std::array<double, 3>> stations;
  bool has_unplaced_points = false;  ///< Whether some came from format 1.

  std::optional<EarlierReport> earlier;  ///< It is not stored.

  std::mutex analysing;
  std::shared_ptr<const Analysis> analysis;  ///< Null until it is asked for, and after a change.

  /// All that `Report::inspection` has returned, the newest first. A caller may still refer to any.
  std::forward_list<Inspection> given;
  std::weak_ptr<const Analysis> last_given;  ///< What the newest is a copy from.

  ReportState(const Scene& scene, const ReportOptions& options);

  [[nodiscard]] static ReportState& of(const Report& report) { return *report.state_; }

  void add(const ReportOptions& options, Vectors points, std::span<const Label> labels);

  /// With those of the options: each once, in an order that does not depend on how they came.
  [[nodiscard]] std::vector<glm::dvec3> all_stations(const ReportOptions& options) const;

  /// The bytes start with a version, and a digest of the scene and the options.
  [[nodiscard]] std::string save(const Scene& scene, const ReportOptions& options) const;

  /// Throws Error, and changes nothing, unless `save` gave the bytes for such a scene and options.
  void merge(const Scene& scene, const ReportOptions& options, std::string_view saved);
};

/// That of the element's class, if it has one of its own.
[[nodiscard]] double tolerance_for(const Element& element, const ReportOptions& options);

/// How far from zero the histogram and the heat maps' colours go.
[[nodiscard]] double histogram_range(const ReportOptions& options);

}  // namespace ifcsdf

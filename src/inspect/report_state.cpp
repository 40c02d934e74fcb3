#include "inspect/report_state.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"
#include "ifcsdf/error.h"
#include "ifcsdf/model.h"

namespace ifcsdf {
namespace {

/// In metres. The histogram reaches at least this far, so that its bins have a width even if the
/// tolerance is zero.
constexpr double min_histogram_range = 1e-4;

/// In metres. What is farther than this from the model's box is no part of the site, and is only
/// counted.
constexpr double site_margin = 10;

Box site_of(const Scene& scene) {
  return (scene.bounds().empty() ? Box{glm::dvec3{0}, glm::dvec3{0}} : scene.bounds())
      .padded(site_margin);
}

std::size_t histogram_bin(double distance, double range) {
  IFCSDF_EXPECT(range > 0);
  constexpr double bins = std::tuple_size_v<ReportState::Histogram> - 2;
  return static_cast<std::size_t>(std::clamp((distance / range + 1) * bins / 2 + 1, 0.0, bins + 1));
}

}  // namespace

double tolerance_for(const Element& element, const ReportOptions& options) {
  double tolerance = options.tolerance;
  for (const auto& [type, own] : options.class_tolerances) {
    if (is_or_is_part_of(element, type)) tolerance = own;
  }
  return tolerance;
}

double histogram_range(const ReportOptions& options) {
  return std::max({4 * options.tolerance, options.bands.empty() ? 0 : options.bands.back(),
                   min_histogram_range});
}

ReportState::ReportState(const Scene& scene, const ReportOptions& options)
    : voxels{site_of(scene)} {
  for (std::size_t i = 0; i < scene.elements().size(); ++i) {
    elements.push_back({CoverageGrid{scene.bounds(static_cast<std::int32_t>(i)), options.cell}});
  }
}

std::vector<glm::dvec3> ReportState::all_stations(const ReportOptions& options) const {
  std::set distinct = stations;
  for (const glm::dvec3& station : options.stations)
    distinct.insert({station.x, station.y, station.z});
  std::vector<glm::dvec3> all;
  all.reserve(distinct.size());
  for (const auto& [x, y, z] : distinct) all.emplace_back(x, y, z);
  return all;
}

void ReportState::add(const ReportOptions& options, Vectors points, std::span<const Label> labels) {
  IFCSDF_EXPECT(points.size() == labels.size());
  const double max_distance = options.max_distance.value_or(infinity);
  const auto counts = [&](const Label& label) {
    return label.element != no_element && label.distance <= max_distance;
  };
  // A counting sort groups the points by element, so that each element can then be one task.
  std::vector<std::size_t> starts(elements.size() + 1);
  for (const Label& label : labels) {
    if (!counts(label)) continue;
    if (static_cast<std::size_t>(label.element) >= elements.size()) {
      throw Error{"a label names no element of the scene"};
    }
    ++starts[label.element + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  analysis.reset();

  std::vector<double> distances(starts.back());
  std::vector<std::size_t> next = starts;
  const double range = histogram_range(options);
  for (const Label& label : labels) {
    if (counts(label)) {
      distances[next[label.element]++] = label.distance;
      ++histogram[histogram_bin(label.distance, range)];
    } else {
      ++(label.state == State::invalid ? invalid : clutter);
    }
  }
  IFCSDF_ASSERT(std::equal(next.begin(), next.end() - 1, starts.begin() + 1));
  for_each_index(0, elements.size(), [&](std::size_t element) {
    for (std::size_t i = starts[element]; i < starts[element + 1]; ++i)
      elements[element].distances.add(distances[i], options);
  });
  voxels.add(points);
}

}  // namespace ifcsdf

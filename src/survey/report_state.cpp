#include "survey/report_state.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/tolerances_fronts.h"
#include "ifcsdf/error.h"

namespace ifcsdf::survey {
namespace {

/// The closest surface point to each point of a batch, grouped by element.
struct ClosestPoints {
  std::vector<SurfacePoint> all;
  std::vector<std::size_t> starts;  ///< Into `all`, for each element and one past the last.

  [[nodiscard]] std::span<const SurfacePoint> of(std::size_t element) const {
    return std::span{all}.subspan(starts[element], starts[element + 1] - starts[element]);
  }
};

/// Where a missing element would meet a neighbour, the neighbour's points are as near to it as
/// noise allows, and would make it seem present. So only interior points count as evidence: those
/// for which four probes around the closest surface point, a little above the surface, are all
/// nearest to the same element.
///
///          | missing column |
///          |                | o     o  a probe
///          |                x       x  interior: its probes are nearest to the column
///          |                | o
///          |                |
///          |                | o
///   -------+----------------x-----  x  not interior: one of its probes is in the floor
///          floor              o
void count_interior_points(const Scene& scene, const ReportOptions& options,
                           const ClosestPoints& closest,
                           std::vector<ReportState::ElementState>& elements) {
  const double margin = std::clamp(tolerance::interior_margin * options.tolerance,
                                   tolerance::min_interior_margin, tolerance::max_interior_margin);
  const std::array<glm::dvec3, 4> around{
      {{1, 0, 0.25}, {0, 1, 0.25}, {-1, 0, 0.25}, {0, -1, 0.25}}};
  // Most elements have enough after a few points, so ask in rounds that grow.
  for (std::size_t first = 0, count = 16; first < closest.all.size();
       first += count, count = std::min<std::size_t>(4 * count, 1 << 16)) {
    std::vector<glm::dvec3> probes;
    std::vector<std::int32_t> owners;
    for (std::size_t element = 0; element < elements.size(); ++element) {
      if (elements[element].interior_points >= options.min_points) continue;
      const std::span<const SurfacePoint> points = closest.of(element);
      for (std::size_t i = first; i < std::min(first + count, points.size()); ++i) {
        if (points[i].element != static_cast<std::int32_t>(element)) continue;
        const Placement frame = Placement::from_axis(points[i].point, points[i].normal);
        for (const glm::dvec3 offset : around) probes.push_back(frame.to_world(margin * offset));
        owners.push_back(points[i].element);
      }
    }
    if (probes.empty()) continue;
    const std::vector<Label> labels = scene.classify(probes);
    for (std::size_t i = 0; i < owners.size(); ++i) {
      const auto probed = std::span{labels}.subspan(i * around.size(), around.size());
      std::uint64_t& interior_points = elements[owners[i]].interior_points;
      if (std::all_of(probed.begin(), probed.end(),
                      [&](const Label& label) { return label.element == owners[i]; })) {
        interior_points = std::min(interior_points + 1, options.min_points);
      }
    }
  }
}

std::size_t histogram_bin(double distance, double range) {
  IFCSDF_EXPECT(range > 0);
  constexpr double bins = std::tuple_size_v<ReportState::Histogram> - 2;
  return static_cast<std::size_t>(std::clamp((distance / range + 1) * bins / 2 + 1, 0.0, bins + 1));
}

}  // namespace

double histogram_range(const ReportOptions& options) {
  return std::max({4 * options.tolerance, options.bands.empty() ? 0 : options.bands.back(),
                   tolerance::min_histogram_range});
}

ReportState::ReportState(const Scene& scene, const ReportOptions& options) {
  for (std::size_t i = 0; i < scene.elements().size(); ++i) {
    elements.push_back({CoverageGrid{scene.bounds(static_cast<std::int32_t>(i)), options.cell}});
  }
}

void ReportState::add(const Scene& scene, const ReportOptions& options, Vectors points,
                      std::span<const Label> labels) {
  IFCSDF_EXPECT(points.size() == labels.size());
  IFCSDF_EXPECT(elements.size() == scene.elements().size());
  const double max_distance = options.max_distance.value_or(infinity);
  const auto counts = [&](const Label& label) {
    return label.element != no_element && label.distance <= max_distance;
  };
  // A counting sort groups the points by element, so that each element can then be one task.
  ClosestPoints closest{{}, std::vector<std::size_t>(elements.size() + 1)};
  for (const Label& label : labels) {
    if (!counts(label)) continue;
    if (static_cast<std::size_t>(label.element) >= elements.size()) {
      throw Error{"a label names no element of the scene"};
    }
    ++closest.starts[label.element + 1];
  }
  std::partial_sum(closest.starts.begin(), closest.starts.end(), closest.starts.begin());

  std::vector<glm::dvec3> kept(closest.starts.back());
  std::vector<double> distances(kept.size());
  std::vector<std::size_t> next = closest.starts;
  const double range = histogram_range(options);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (counts(labels[i])) {
      const std::size_t place = next[labels[i].element]++;
      kept[place] = points[i];
      distances[place] = labels[i].distance;
      ++histogram[histogram_bin(labels[i].distance, range)];
    } else {
      ++(labels[i].state == State::invalid ? invalid : clutter);
    }
  }

  IFCSDF_ASSERT(std::equal(next.begin(), next.end() - 1, closest.starts.begin() + 1));

  closest.all = scene.nearest(kept);
  for_each_index(0, elements.size(), [&](std::size_t element) {
    for (std::size_t i = closest.starts[element]; i < closest.starts[element + 1]; ++i) {
      elements[element].distances.add(distances[i], options);
      elements[element].grid.add(closest.all[i].point, closest.all[i].normal, distances[i]);
    }
  });
  count_interior_points(scene, options, closest, elements);
}

}  // namespace ifcsdf::survey

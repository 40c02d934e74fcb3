#include "survey/tallies.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.h"
#include "ifcsdf/error.h"

namespace ifcsdf::survey {
namespace {

/// The feet of a batch's points, element by element.
struct Feet {
  std::vector<SurfacePoint> all;
  std::vector<std::size_t> starts;  ///< Into `all`, for each element and one past the last.

  [[nodiscard]] std::span<const SurfacePoint> of(std::size_t element) const {
    return std::span{all}.subspan(starts[element], starts[element + 1] - starts[element]);
  }
};

/// Where a missing element would meet a neighbour, the neighbour's points are as near to it as
/// noise allows. So a point is a witness only if the surface all around its foot is the element's.
void count_witnesses(const Scene& scene, const ReportOptions& options, const Feet& feet,
                     std::vector<Tallies::OfElement>& elements) {
  const double reach = std::clamp(1.5 * options.tolerance, 0.002, 0.03);
  const std::array<glm::dvec3, 4> around{
      {{1, 0, 0.25}, {0, 1, 0.25}, {-1, 0, 0.25}, {0, -1, 0.25}}};
  // Most elements have enough after a few points, so ask in rounds that grow.
  for (std::size_t first = 0, count = 16; first < feet.all.size();
       first += count, count = std::min<std::size_t>(4 * count, 1 << 16)) {
    std::vector<glm::dvec3> probes;
    std::vector<std::int32_t> owners;
    for (std::size_t element = 0; element < elements.size(); ++element) {
      if (elements[element].witnesses >= options.min_points) continue;
      const std::span<const SurfacePoint> own = feet.of(element);
      for (std::size_t i = first; i < std::min(first + count, own.size()); ++i) {
        if (own[i].element != static_cast<std::int32_t>(element)) continue;
        const Placement frame = Placement::from_axis(own[i].point, own[i].normal);
        for (const glm::dvec3 offset : around) probes.push_back(frame.to_world(reach * offset));
        owners.push_back(own[i].element);
      }
    }
    if (probes.empty()) continue;
    const std::vector<Label> labels = scene.classify(probes);
    for (std::size_t i = 0; i < owners.size(); ++i) {
      const auto probed = std::span{labels}.subspan(i * around.size(), around.size());
      std::uint64_t& witnesses = elements[owners[i]].witnesses;
      if (std::all_of(probed.begin(), probed.end(),
                      [&](const Label& label) { return label.element == owners[i]; })) {
        witnesses = std::min(witnesses + 1, options.min_points);
      }
    }
  }
}

std::size_t bar_of(double distance, double reach) {
  constexpr double bars = std::tuple_size_v<Tallies::Histogram> - 2;
  return static_cast<std::size_t>(std::clamp((distance / reach + 1) * bars / 2 + 1, 0.0, bars + 1));
}

}  // namespace

double histogram_reach(const ReportOptions& options) {
  return std::max({4 * options.tolerance, options.bands.empty() ? 0 : options.bands.back(), 1e-4});
}

Tallies::Tallies(const Scene& scene, const ReportOptions& options) {
  for (std::size_t i = 0; i < scene.elements().size(); ++i) {
    elements.push_back({CoverageGrid{scene.bounds(static_cast<std::int32_t>(i)), options.cell}});
  }
}

void Tallies::add(const Scene& scene, const ReportOptions& options, Vectors points,
                  std::span<const Label> labels) {
  const double max_distance = options.max_distance.value_or(infinity);
  const auto counts = [&](const Label& label) {
    return label.element != no_element && label.distance <= max_distance;
  };
  Feet feet{{}, std::vector<std::size_t>(elements.size() + 1)};
  for (const Label& label : labels) {
    if (!counts(label)) continue;
    if (static_cast<std::size_t>(label.element) >= elements.size()) {
      throw Error{"a label names no element of the scene"};
    }
    ++feet.starts[label.element + 1];
  }
  std::partial_sum(feet.starts.begin(), feet.starts.end(), feet.starts.begin());

  std::vector<glm::dvec3> kept(feet.starts.back());
  std::vector<double> distances(kept.size());
  std::vector<std::size_t> next = feet.starts;
  const double reach = histogram_reach(options);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (counts(labels[i])) {
      const std::size_t place = next[labels[i].element]++;
      kept[place] = points[i];
      distances[place] = labels[i].distance;
      ++histogram[bar_of(labels[i].distance, reach)];
    } else {
      ++(labels[i].state == State::invalid ? invalid : clutter);
    }
  }

  feet.all = scene.nearest(kept);
  for_each_index(0, elements.size(), [&](std::size_t element) {
    for (std::size_t i = feet.starts[element]; i < feet.starts[element + 1]; ++i) {
      elements[element].tally.add(distances[i], options);
      elements[element].grid.add(feet.all[i].point, feet.all[i].normal, distances[i]);
    }
  });
  count_witnesses(scene, options, feet, elements);
}

}  // namespace ifcsdf::survey

// Report::explain. A point is of its nearest element if that is in place and the point is on it.
// Otherwise it is of the element that owns its surfel, or else it is clutter.
#include <algorithm>
#include <map>

#include "base/parallel.h"
#include "inspect/analysis.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

/// In multiples of the scan's noise: how far out single points lie, but for one in ten thousand.
constexpr double point_noises = 5;

Label label_of(double distance, std::int32_t element, double tolerance) {
  return {distance, element,
          distance > tolerance    ? State::outside
          : distance < -tolerance ? State::inside
                                  : State::on};
}

}  // namespace

std::vector<Label> Report::explain(Vectors points) const {
  const Analysis& analysis = Analysis::of(*this);
  std::vector<glm::dvec3> corrected(points.size());
  for (std::size_t i = 0; i < corrected.size(); ++i) corrected[i] = analysis.corrected(points[i]);
  const std::vector<AsBuilt>& built = analysis.inspection.elements;
  const double noise = point_noises * analysis.surfels.noise();
  const Label clutter{infinity, no_element, State::far};

  std::vector<Label> labels = unfused(scene_).classify(
      corrected, {.max_distance = options_.search + options_.tolerance + noise});
  struct Claim {
    std::int32_t element = no_element;
    bool owns_surfel = false;
  };
  std::vector<Claim> claims(corrected.size());
  for_each_run(corrected.size(), 8192, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      Label& label = labels[i];
      if (label.element == no_element) continue;
      const AsBuilt& nearest = built[label.element];
      if (nearest.condition == Condition::in_place &&
          std::abs(label.distance) <= nearest.tolerance) {
        label.state = State::on;
        continue;
      }
      const std::optional<std::uint32_t> surfel = analysis.surfels.find(corrected[i]);
      if (surfel && analysis.owners[*surfel] != no_element) {
        claims[i] = {analysis.owners[*surfel], true};
      } else if (nearest.points > 0) {
        claims[i] = {label.element, false};  // At its edges, an element's surfels have no owner.
      }
      label = clutter;
    }
  });

  std::map<std::int32_t, std::vector<std::size_t>> claimed;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    if (claims[i].element != no_element) claimed[claims[i].element].push_back(i);
  }
  for (const auto& [element, indices] : claimed) {
    std::vector<glm::dvec3> places;  // Each point, and then where it belongs in the design.
    for (const std::size_t i : indices) {
      places.push_back(corrected[i]);
      places.push_back(analysis.surfaces[element].motion.to_design(corrected[i]));
    }
    const std::vector<double> distances = scene_of_element(scene_, element).signed_distance(places);
    for (std::size_t k = 0; k < indices.size(); ++k) {
      if (claims[indices[k]].owns_surfel || std::abs(distances[2 * k + 1]) <= noise)
        labels[indices[k]] = label_of(distances[2 * k], element, built[element].tolerance);
    }
  }
  return labels;
}

}  // namespace ifcsdf

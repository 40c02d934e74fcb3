#include "ifc/places/spaces.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "geometry/affine.h"
#include "geometry/bvh.h"
#include "ifc/places/plan_area.h"

namespace ifcsdf::ifc {
namespace {

/// In metres. A space is sampled this far inside its surface, which that of a flat may share.
constexpr double space_sample_depth = 0.02;

/// A share of a size. Spaces whose sizes differ by less were only rounded apart.
constexpr double same_space_size = 1e-4;

/// Whether `outer` is larger than `inner` in plan, or else in height, and most of the two overlap.
bool may_enclose(const Box& outer, const Box& inner) {
  const Box common = intersection(outer, inner);
  if (common.empty() || 2 * plan_area(common) < plan_area(inner) ||
      2 * common.size().z < std::min(outer.size().z, inner.size().z))
    return false;
  const bool is_as_wide = plan_area(outer) <= (1 + same_space_size) * plan_area(inner);
  return !is_as_wide || outer.size().z > (1 + same_space_size) * inner.size().z;
}

/// Whether most of `inner` lies in `outer`, at the heights that both have. A gross area is often
/// lower than its rooms.
bool encloses(const Scene& outer, const Scene& spaces, std::int32_t inner) {
  constexpr std::size_t samples = 64;
  std::vector<glm::dvec3> points;
  for (const SurfacePoint& sample : spaces.sample(inner, samples)) {
    const glm::dvec3 point = sample.point - space_sample_depth * sample.normal;
    if (point.z > outer.bounds().min.z && point.z < outer.bounds().max.z) points.push_back(point);
  }
  return 2 * std::ranges::count(outer.contains(points), 1) > std::ssize(points);
}

struct Nesting {
  std::set<std::pair<std::int32_t, std::int32_t>> pairs;  ///< An outer space, and an inner one.
  std::vector<std::vector<std::int32_t>> levels;  ///< A space encloses only those of earlier ones.
};

Nesting nesting_of(const Scene& spaces) {
  std::vector<Box> boxes;
  for (std::int32_t i = 0; i < std::ssize(spaces.elements()); ++i)
    boxes.push_back(spaces.bounds(i));
  const Bvh index{boxes};
  std::vector<std::int32_t> order(boxes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::int32_t i) {
    return std::pair{static_cast<float>(plan_area(boxes[i])), boxes[i].size().z};
  });
  Nesting nesting;
  std::vector<std::optional<std::size_t>> level_of(boxes.size());
  for (const std::int32_t outer : order) {
    std::size_t level = 0;
    std::optional<Scene> alone;
    index.for_each_overlap(boxes[outer], [&](std::uint32_t other) {
      const auto inner = static_cast<std::int32_t>(other);
      const std::optional<std::size_t> inner_level = level_of[inner];
      if (!inner_level || !may_enclose(boxes[outer], boxes[inner])) return;
      if (!encloses(alone ? *alone : alone.emplace(spaces.subset({outer})), spaces, inner)) return;
      nesting.pairs.emplace(outer, inner);
      level = std::max(level, *inner_level + 1);
    });
    level_of[outer] = level;
    nesting.levels.resize(std::max(nesting.levels.size(), level + 1));
    nesting.levels[level].push_back(outer);
  }
  for (std::vector<std::int32_t>& level : nesting.levels) std::ranges::sort(level);
  return nesting;
}

}  // namespace

std::vector<Label> innermost_spaces(const Scene& spaces, Vectors points, double tolerance) {
  const Nesting nesting = nesting_of(spaces);
  if (nesting.pairs.empty()) return spaces.classify(points, {tolerance, tolerance});
  std::vector<Label> labels;
  for (const std::vector<std::int32_t>& level : nesting.levels) {
    const std::vector<Label> found = spaces.subset(level).classify(points, {tolerance, tolerance});
    labels.resize(points.size(), {infinity, no_element, State::far});
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (!(found[i].distance < labels[i].distance)) continue;
      const std::int32_t space = level[found[i].element];
      if (!nesting.pairs.contains({space, labels[i].element}))
        labels[i] = {found[i].distance, space, found[i].state};
    }
  }
  return labels;
}

}  // namespace ifcsdf::ifc

#include "ifcsdf/grid.h"

#include <algorithm>

#include "extract/grid_extent.h"
#include "extract/memory_limit.h"

namespace ifcsdf {

DistanceGrid distance_grid(const Scene& scene, double spacing, const GridOptions& options) {
  const Box box = checked_bounds(scene, spacing, options);
  require_memory("spacing", "grid", spacing, [&](double step) {
    const glm::dvec3 points = steps_across(box, step) + 1.0;
    return sizeof(float) * points.x * points.y * points.z;
  });
  DistanceGrid grid{.distance = {}, .shape = {}, .origin = box.min, .spacing = spacing};
  const glm::dvec3 shape = steps_across(box, spacing) + 1.0;
  for (int axis = 0; axis < 3; ++axis) grid.shape.at(axis) = static_cast<std::size_t>(shape[axis]);
  const std::size_t count = grid.shape[0] * grid.shape[1] * grid.shape[2];
  grid.distance.reserve(count);

  // In batches, since a point takes six times the memory of its distance.
  constexpr std::size_t batch = std::size_t{1} << 20;
  std::vector<glm::dvec3> points;
  glm::dvec3 index{0};
  while (grid.distance.size() < count) {
    points.resize(std::min(batch, count - grid.distance.size()));
    for (glm::dvec3& point : points) {
      point = box.min + spacing * index;
      for (int axis = 2; axis >= 0 && ++index[axis] == shape[axis]; --axis) index[axis] = 0;
    }
    for (const double distance : scene.signed_distance(points)) {
      grid.distance.push_back(static_cast<float>(distance));
    }
    if (options.progress) {
      options.progress(static_cast<double>(grid.distance.size()) / static_cast<double>(count));
    }
  }
  return grid;
}

}  // namespace ifcsdf

#include "ifcsdf/grid.h"

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In grid steps. A side that is longer than a whole number of steps by no more than this is so
/// only by rounding, and gets no further layer of points.
constexpr double grid_overhang = 1e-9;

}  // namespace

DistanceGrid distance_grid(const Scene& scene, double spacing, const GridOptions& options) {
  const Box box = options.bounds ? *options.bounds : scene.bounds();
  if (box.empty() || !is_finite(box.min) || !is_finite(box.max)) {
    throw Error{"bounds must be the least and the greatest corner of a box"};
  }
  if (!(spacing > 0 && spacing < infinity)) throw Error{"spacing must be finite and positive"};

  DistanceGrid grid{.distance = {}, .shape = {}, .origin = box.min, .spacing = spacing};
  const glm::dvec3 shape = glm::ceil(box.size() / spacing - grid_overhang) + 1.0;
  if (!(shape.x * shape.y * shape.z < static_cast<double>(grid.distance.max_size()))) {
    throw Error{"spacing is so small that no memory could hold the grid"};
  }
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

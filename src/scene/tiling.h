#pragma once

#include <functional>

#include "scene/kernels.h"

namespace ifcsdf {

/// Whether a query can take the point: it is finite, and its squares are too.
[[nodiscard]] inline bool is_usable(glm::dvec3 p) {
  return std::abs(p.x) + std::abs(p.y) + std::abs(p.z) < 1e15;
}

/// What to do with a batch of points. The functions are called from many threads.
struct TileJob {
  /// Takes a tile, with the place in the batch of each of its points.
  std::function<void(PointTile&, const std::size_t* places)> visit;

  /// Takes the place of a point that is not usable.
  std::function<void(std::size_t)> reject;

  /// The array that the answers go to, so that it can be fetched ahead.
  const void* answers;
  std::size_t answer_size;
};

/// Sorts a batch along a space-filling curve and cuts it into tiles, which depend on the points
/// alone and not on the threads.
void for_each_tile(const SceneIndex& index, Vectors points, const TileJob& job);

}  // namespace ifcsdf

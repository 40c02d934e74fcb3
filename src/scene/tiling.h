#pragma once

#include <functional>

#include "scene/kernels.h"

namespace ifcsdf {

/// Whether a query can take the point: it is finite, and its squares are too.
[[nodiscard]] inline bool is_usable(glm::dvec3 p) {
  return std::abs(p.x) + std::abs(p.y) + std::abs(p.z) < 1e15;
}

/// Takes a tile, with the place in the batch of each of its points. Called from many threads.
using TileVisitor = std::function<void(PointTile&, std::span<const std::size_t>)>;

/// Sorts a batch along a space-filling curve and cuts it into tiles, which depend on the points
/// alone and not on the threads. A point that is not usable goes to `reject` instead.
void for_each_tile(const SceneIndex& index, Vectors points, const TileVisitor& visit,
                   const std::function<void(std::size_t)>& reject);

}  // namespace ifcsdf

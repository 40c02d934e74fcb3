// Cuts a bin of points into tiles: cells of the Morton curve with few enough points for the lanes,
// which lie close enough to share one traversal. It is a most-significant-digit radix sort that
// stops as soon as a cell is a tile.
#pragma once

#include <span>
#include <vector>

#include "scene/points/morton_curve.h"

namespace ifcsdf {

struct KeyedPoint {
  std::uint32_t key;
  std::uint32_t index;  ///< Of the point.
};

using KeyedRun = std::span<KeyedPoint>;

/// Reorders the points, and returns the tiles as runs of them.
/// The fewest points that are worth the lanes lie within `tile_size`; more may spread as thinly.
[[nodiscard]] std::vector<KeyedRun> cut_into_tiles(KeyedRun points, const MortonCurve& curve,
                                                   double tile_size);

}  // namespace ifcsdf

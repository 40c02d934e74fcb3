#pragma once

#include <span>
#include <vector>

#include "scene/morton_curve.h"

namespace ifcsdf {

struct KeyedPoint {
  std::uint32_t key;
  std::uint32_t place;
};

using KeyedRun = std::span<KeyedPoint>;

/// Sorts points by their keys, no further than it takes to cut them into tiles: cells of the curve
/// with few enough points for the lanes, which lie close enough to share their work.
/// The fewest points that are worth the lanes lie within `tile_size`; more may spread as thinly.
[[nodiscard]] std::vector<KeyedRun> cut_into_tiles(KeyedRun points, const MortonCurve& curve,
                                                   double tile_size);

}  // namespace ifcsdf

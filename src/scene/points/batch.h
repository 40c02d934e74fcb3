// Cuts a batch of points into tiles, so that it is measured at the speed of a sorted one.
//
// A scanner's points follow each other closely, and are taken as they come. Any others are sorted
// along a Morton curve. Only their keys and numbers move: each slice of the batch is sorted into
// bins within one core's cache, and each bin is then collected from the slices and cut into tiles.
// A tile's points are fetched while the one before it is measured.
//
//     batch ──▶ slices, sorted by bin ──▶ bins ──sort──▶ tiles
//
// The tiles depend on the points alone, so the answers are the same for any number of threads.
#pragma once

#include <functional>

#include "scene/index/scene_index.h"
#include "scene/points/point_tile.h"

namespace ifcsdf {

/// The number in its batch of each of a tile's points.
using Places = std::span<const std::size_t>;

/// It is called from many threads, and may change the tile.
using TileVisitor = std::function<void(PointTile&, Places)>;

/// Hands each usable point to `visit` once, and the number of each other one to `refuse`.
void for_each_tile(const SceneIndex& index, Vectors points, const TileVisitor& visit,
                   const std::function<void(std::size_t)>& refuse);

}  // namespace ifcsdf

// Cuts a batch of points into tiles, so that it is measured at the speed of a sorted one.
//
// A scanner's points follow each other closely, and are taken as they come. Any others are sorted
// along a Morton curve, in two passes that read and write memory in runs: each slice of the batch
// is copied in the order of the bins, and each bin is then collected from the slices, sorted within
// one core's cache, and cut into tiles. The answers are first written in the order of the copy.
//
//     batch ──▶ slices, sorted by bin ──▶ bins ──sort──▶ tiles ──▶ answers, unsorted by slice
//
// The tiles depend on the points alone, so the answers are the same for any number of threads.
#pragma once

#include <span>

#include "scene/index/scene_index.h"
#include "scene/points/point_tile.h"

namespace ifcsdf {

/// Where the answer of each of a tile's points goes, in an array as long as the batch.
using Places = std::span<const std::size_t>;

/// Writes a batch's answers. Many threads call it at once.
class AnswerWriter {
 public:
  /// It may change the tile.
  virtual void answer(PointTile& tile, Places places) const = 0;

  /// For a point that is not usable.
  virtual void refuse(std::size_t place) const = 0;

  /// Moves each answer `first + i` to `first + order[i]`.
  virtual void permute(std::size_t first, std::span<const std::uint16_t> order) const = 0;

 protected:
  ~AnswerWriter() = default;
};

/// Has each point answered or refused once, and leaves the answers in the order of the points.
void for_each_tile(const SceneIndex& index, Vectors points, const AnswerWriter& writer);

}  // namespace ifcsdf

// Records where on one element's surface the scanned points lie, in a sparse grid of voxels that is
// kept in a hash table. Memory grows with the area that was scanned, not with the points.
//
// A cell is the surface within one voxel that faces one of six ways. So the two sides of a thin
// wall are apart, even where they share a voxel:
//
//   +-----|-|-----+
//   |   x | |     |     The cell that faces -x holds two points.
//   |   x | |     |     The cell that faces +x holds none.
//   +-----|-|-----+
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

class CoverageGrid {
 public:
  struct Cell {
    std::uint64_t key = 0;  ///< 0 for a free slot.
    std::uint64_t points = 0;
    std::int64_t sum = 0;  ///< Of their distances, in fixed point.
  };

  CoverageGrid(const Box& element, double size);

  /// Counts scanned points, given the closest point of the surface and the normal there.
  void add(glm::dvec3 point, glm::dvec3 normal, double distance, std::uint64_t points);
  void add(const Cell& cell);

  [[nodiscard]] bool covers(glm::dvec3 point, glm::dvec3 normal) const;

  /// The mean distance around a place, interpolated trilinearly between cells. Nothing where no
  /// point is near.
  [[nodiscard]] std::optional<double> mean_near(glm::dvec3 point, glm::dvec3 normal) const;

  /// In the order of their keys.
  [[nodiscard]] std::vector<Cell> sorted() const;

 private:
  [[nodiscard]] glm::dvec3 in_cells(glm::dvec3 point) const { return (point - corner_) / size_; }
  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const;

  glm::dvec3 corner_;
  double size_;
  std::vector<Cell> slots_;  ///< A hash table with linear probing, at most two thirds full.
  std::size_t used_ = 0;
};

}  // namespace ifcsdf

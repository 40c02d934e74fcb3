#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf::survey {

/// Where on one element's surface the points lie. A cell is the surface within one cube of a
/// grid that faces one of six ways, so the two sides of a thin wall are apart.
class CoverageGrid {
 public:
  struct Cell {
    std::uint64_t key = 0;  ///< 0 for a free slot.
    std::uint64_t points = 0;
    std::int64_t sum = 0;  ///< Of their distances, in quanta.
  };

  CoverageGrid(const Box& element, double size);

  /// Counts a point whose foot on the surface has this place and normal.
  void add(glm::dvec3 foot, glm::dvec3 normal, double distance);
  void add(const Cell& cell);

  [[nodiscard]] bool covers(glm::dvec3 foot, glm::dvec3 normal) const;

  /// The mean distance around a place, blended between cells. Nothing where no point is near.
  [[nodiscard]] std::optional<double> mean_near(glm::dvec3 foot, glm::dvec3 normal) const;

  /// In the order of their keys.
  [[nodiscard]] std::vector<Cell> sorted() const;

 private:
  [[nodiscard]] glm::dvec3 in_cells(glm::dvec3 foot) const { return (foot - corner_) / size_; }
  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const;

  glm::dvec3 corner_;
  double size_;
  std::vector<Cell> slots_;  ///< A hash table with linear probing, at most two thirds full.
  std::size_t used_ = 0;
};

}  // namespace ifcsdf::survey

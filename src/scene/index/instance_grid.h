// A uniform grid over the instances, whose cells are filled on first use. Each has a short list of
// the instances near it, so that a search for the nearest need not start at the root of their BVH.
//
// The boxes of a building's long elements overlap, so a point enters many branches of that BVH. In
// a cell's own BVH they are cut back to the cell.
#pragma once

#include <atomic>

#include "scene/index/instance.h"

namespace ifcsdf {

/// A cell depends on the instances alone, so no answer depends on earlier queries. Any thread may
/// ask for one.
class InstanceGrid {
 public:
  struct Cell {
    /// The cell with a border. All material in it is in the list. Empty if that would be long.
    Box box;
    std::vector<std::uint32_t> instances;
    Bvh bvh;  ///< Of the list.
  };

  InstanceGrid() = default;

  /// The instances and their BVH must outlive it. `margin` is that of the BVH.
  InstanceGrid(std::span<const Instance> instances, const Bvh& bvh, double margin);

  /// Null outside the grid. A few instances have no grid.
  [[nodiscard]] const Cell* cell_at(glm::dvec3 p) const {
    const glm::dvec3 place = (p - origin_) * cells_per_metre_;
    if (!(min_component(place) >= 0 && max_component(place - glm::dvec3{counts_}) < 0))
      return nullptr;
    const glm::ivec3 number{place};
    Slot& slot = slots_[(number.z * counts_.y + number.y) * counts_.x + number.x];
    const Cell* const cell = slot.cell.load(std::memory_order_acquire);
    return cell != nullptr ? cell : fill(slot, number);
  }

 private:
  struct Slot {
    std::atomic<const Cell*> cell = nullptr;

    ~Slot() { delete cell.load(); }
  };

  const Cell* fill(Slot& slot, glm::ivec3 number) const;
  [[nodiscard]] Cell cell_over(const Box& box) const;

  std::span<const Instance> instances_;
  const Bvh* bvh_ = nullptr;
  double margin_ = 0;
  glm::dvec3 origin_{0};
  double cells_per_metre_ = 0;
  glm::ivec3 counts_{0};
  std::unique_ptr<Slot[]> slots_;
};

}  // namespace ifcsdf

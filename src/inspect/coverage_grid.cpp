#include "inspect/coverage_grid.h"

#include <algorithm>
#include <utility>

#include "base/assert.h"
#include "inspect/distance_accumulator.h"

namespace ifcsdf {
namespace {

constexpr int index_bits = 20;
constexpr double last_index = (1 << index_bits) - 1;

// These two are arbitrary, but stored reports depend on them.

/// Weights that keep a face at 45° from flickering between two facings.
constexpr glm::dvec3 axis_weights{1, 1.013, 1.029};

/// In cells, how far the grid starts before the element. The odd fraction keeps faces at round
/// coordinates from lying between two cells.
constexpr double grid_offset = 1.4871;

/// Which of +x, -x, +y, -y, +z and -z a normal is nearest to, from 1 to 6.
std::uint64_t facing_of(glm::dvec3 normal) {
  const glm::dvec3 size = glm::abs(normal) * axis_weights;
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  return 1 + 2 * axis + (normal[axis] < 0 ? 1 : 0);
}

/// The facing and three indices in one number. It is never 0, since no facing is.
std::uint64_t key_of(glm::dvec3 cells, std::uint64_t facing) {
  std::uint64_t key = facing;
  for (int axis = 0; axis < 3; ++axis) {
    key = key << index_bits |
          static_cast<std::uint64_t>(cells[axis] > 0 ? std::min(cells[axis], last_index) : 0);
  }
  return key;
}

}  // namespace

CoverageGrid::CoverageGrid(const Box& element, double size)
    : size_{element.empty() ? size : std::max(size, 2 * glm::length(element.size()) / last_index)},
      slots_(1) {
  IFCSDF_EXPECT(size > 0);
  corner_ = element.min - grid_offset * size_;
}

std::size_t CoverageGrid::slot_of(std::uint64_t key) const {
  const std::size_t mask = slots_.size() - 1;
  // The probing ends only if the size is a power of two and some slot is free.
  IFCSDF_ASSERT((slots_.size() & mask) == 0 && used_ < slots_.size());
  // Fibonacci hashing: the factor is 2^64 over the golden ratio.
  std::size_t slot = ((key ^ key >> 29) * 0x9e3779b97f4a7c15 >> 32) & mask;
  while (slots_[slot].key != key && slots_[slot].key != 0) slot = (slot + 1) & mask;
  return slot;
}

void CoverageGrid::add(glm::dvec3 point, glm::dvec3 normal, double distance, std::uint64_t points) {
  add({key_of(in_cells(point), facing_of(normal)), points,
       static_cast<std::int64_t>(points * to_fixed_point(distance))});
}

void CoverageGrid::add(const Cell& cell) {
  if (3 * (used_ + 1) > 2 * slots_.size()) {
    for (const Cell& old : std::exchange(slots_, std::vector<Cell>(2 * slots_.size()))) {
      if (old.key != 0) slots_[slot_of(old.key)] = old;
    }
  }
  Cell& slot = slots_[slot_of(cell.key)];
  if (std::exchange(slot.key, cell.key) == 0) ++used_;
  slot.points += cell.points;
  slot.sum = static_cast<std::int64_t>(static_cast<std::uint64_t>(slot.sum) + cell.sum);
}

bool CoverageGrid::covers(glm::dvec3 point, glm::dvec3 normal) const {
  return slots_[slot_of(key_of(in_cells(point), facing_of(normal)))].points != 0;
}

std::optional<double> CoverageGrid::mean_near(glm::dvec3 point, glm::dvec3 normal) const {
  const glm::dvec3 place = in_cells(point) - 0.5;
  const glm::dvec3 first = glm::floor(place);
  const std::uint64_t facing = facing_of(normal);
  double sum = 0;
  double weights = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 near = first + glm::dvec3{corner & 1, corner >> 1 & 1, corner >> 2};
    const Cell& cell = slots_[slot_of(key_of(near, facing))];
    const glm::dvec3 nearness = 1.0 - glm::abs(place - near);
    const double weight = nearness.x * nearness.y * nearness.z;
    sum += weight * static_cast<double>(cell.sum);
    weights += weight * static_cast<double>(cell.points);
  }
  return weights > 0 ? std::optional{sum / weights * fixed_point_step} : std::nullopt;
}

std::vector<CoverageGrid::Cell> CoverageGrid::sorted() const {
  std::vector<Cell> cells = slots_;
  std::erase_if(cells, [](const Cell& cell) { return cell.key == 0; });
  std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) { return a.key < b.key; });
  return cells;
}

}  // namespace ifcsdf

#include "survey/coverage_grid.h"

#include <algorithm>
#include <utility>

#include "survey/tally.h"

namespace ifcsdf::survey {
namespace {

constexpr int index_bits = 20;
constexpr double last_index = (1 << index_bits) - 1;

/// From 1 to 6. The weights keep a face at 45° from flickering between two.
std::uint64_t side_of(glm::dvec3 normal) {
  const glm::dvec3 size = glm::abs(normal) * glm::dvec3{1, 1.013, 1.029};
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  return 1 + 2 * axis + (normal[axis] < 0 ? 1 : 0);
}

std::uint64_t key_of(glm::dvec3 cells, std::uint64_t side) {
  std::uint64_t key = side;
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
  // An odd fraction of a cell, so that faces at round coordinates do not lie between two.
  corner_ = element.min - 1.4871 * size_;
}

std::size_t CoverageGrid::slot_of(std::uint64_t key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = ((key ^ key >> 29) * 0x9e3779b97f4a7c15 >> 32) & mask;
  while (slots_[slot].key != key && slots_[slot].key != 0) slot = (slot + 1) & mask;
  return slot;
}

void CoverageGrid::add(glm::dvec3 foot, glm::dvec3 normal, double distance) {
  add({key_of(in_cells(foot), side_of(normal)), 1, in_quanta(distance)});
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

bool CoverageGrid::covers(glm::dvec3 foot, glm::dvec3 normal) const {
  return slots_[slot_of(key_of(in_cells(foot), side_of(normal)))].points != 0;
}

std::optional<double> CoverageGrid::mean_near(glm::dvec3 foot, glm::dvec3 normal) const {
  const glm::dvec3 place = in_cells(foot) - 0.5;
  const glm::dvec3 first = glm::floor(place);
  const std::uint64_t side = side_of(normal);
  double sum = 0;
  double weights = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const glm::dvec3 near = first + glm::dvec3{corner & 1, corner >> 1 & 1, corner >> 2};
    const Cell& cell = slots_[slot_of(key_of(near, side))];
    const glm::dvec3 nearness = 1.0 - glm::abs(place - near);
    const double weight = nearness.x * nearness.y * nearness.z;
    sum += weight * static_cast<double>(cell.sum);
    weights += weight * static_cast<double>(cell.points);
  }
  return weights > 0 ? std::optional{sum / weights * quantum} : std::nullopt;
}

std::vector<CoverageGrid::Cell> CoverageGrid::sorted() const {
  std::vector<Cell> cells = slots_;
  std::erase_if(cells, [](const Cell& cell) { return cell.key == 0; });
  std::sort(cells.begin(), cells.end(), [](const Cell& a, const Cell& b) { return a.key < b.key; });
  return cells;
}

}  // namespace ifcsdf::survey

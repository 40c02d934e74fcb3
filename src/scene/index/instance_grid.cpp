#include "scene/index/instance_grid.h"

#include <algorithm>

namespace ifcsdf {
namespace {

/// With fewer, the root is as near as a cell.
constexpr std::size_t min_grid_instances = 32;

/// There is a cell for each instance, within these limits. With the next, they bound the memory.
constexpr std::size_t min_cells = 256;
constexpr std::size_t max_cells = 1 << 14;
constexpr std::size_t max_candidates = 256;

/// A share of a cell's side. Points nearer than this to a surface never need a second search.
constexpr double cell_border = 0.2;

}  // namespace

InstanceGrid::InstanceGrid(std::span<const Instance> instances, const Bvh& bvh, double margin)
    : instances_{instances}, bvh_{&bvh}, margin_{margin} {
  if (instances.size() < min_grid_instances || bvh.empty()) return;
  const glm::dvec3 size = bvh.bounds().size();
  // With room for the points just outside the outermost surfaces.
  const auto counts_for = [&](double side) { return glm::ceil(size / side + 2 * cell_border); };
  const auto cells_for = [&](double side) {
    const glm::dvec3 counts = counts_for(side);
    return counts.x * counts.y * counts.z;
  };
  const auto wanted = static_cast<double>(std::clamp(instances.size(), min_cells, max_cells));
  double side = max_component(size);
  while (cells_for(side) < wanted) side *= 0.95;
  counts_ = counts_for(side);
  origin_ = bvh.bounds().centre() - side / 2 * glm::dvec3{counts_};
  cells_per_metre_ = 1 / side;
  slots_ = std::make_unique<Slot[]>(static_cast<std::size_t>(cells_for(side)));
}

const InstanceGrid::Cell* InstanceGrid::fill(Slot& slot, glm::ivec3 number) const {
  const double side = 1 / cells_per_metre_;
  const glm::dvec3 corner = origin_ + side * glm::dvec3{number};
  auto cell = std::make_unique<const Cell>(
      cell_over(Box{corner, corner + side}.padded(cell_border * side)));
  // Two threads that fill a cell at once make the same.
  const Cell* known = nullptr;
  return slot.cell.compare_exchange_strong(known, cell.get()) ? cell.release() : known;
}

InstanceGrid::Cell InstanceGrid::cell_over(const Box& box) const {
  std::vector<std::uint32_t> candidates;
  std::vector<Box> boxes;
  bool is_crowded = false;
  const auto add = [&](std::uint32_t id) {
    const Placement placement = instances_[id].placement();
    const Box local = intersection(Affine::into(placement)(box),
                                   instances_[id].part->bounds().box.padded(margin_));
    if (local.empty()) return;
    candidates.push_back(id);
    boxes.push_back(intersection(Affine::of(placement)(local), box));
    is_crowded = candidates.size() > max_candidates;
  };
  bvh_->for_each_overlap(box, add, is_crowded);
  if (is_crowded) return {};
  candidates.shrink_to_fit();
  return {box, std::move(candidates), Bvh{boxes}};
}

}  // namespace ifcsdf

#include "extract/mesh/sign_lattice.h"

#include <oneapi/tbb/task_arena.h>

#include "base/rounds.h"

namespace ifcsdf {
namespace {

/// From the centre of a block with so many points on each axis to its corners.
double block_radius(int side) { return std::numbers::sqrt3 * (side - 1) / 2; }

glm::dvec3 block_centre(glm::ivec3 corner, int side) {
  return glm::dvec3{corner} + (side - 1) / 2.0;
}

}  // namespace

// Both are isolated, or a thread that waits in the query would begin other bricks meanwhile.
std::vector<double> LatticeField::values(std::vector<glm::dvec3> points) const {
  for (glm::dvec3& p : points) p = origin + cell * p;
  std::vector<double> found =
      tbb::this_task_arena::isolate([&] { return scene.signed_distance(points); });
  for (double& value : found) value = (value - offset) / cell;
  return found;
}

std::vector<SurfacePoint> LatticeField::values_and_gradients(std::vector<glm::dvec3> points) const {
  for (glm::dvec3& p : points) p = origin + cell * p;
  std::vector<SurfacePoint> found =
      tbb::this_task_arena::isolate([&] { return scene.nearest(points); });
  for (SurfacePoint& each : found) each.distance = (each.distance - offset) / cell;
  return found;
}

SignLattice::SignLattice(const LatticeField& field, glm::ivec3 bricks,
                         const std::function<void(double)>& progress)
    : bricks_{bricks}, slots_(std::size_t{1} * bricks.x * bricks.y * bricks.z) {
  constexpr std::size_t batch = 1 << 18;
  std::vector<std::size_t> mixed;
  for (std::size_t first = 0; first < slots_.size(); first += batch) {
    std::vector<glm::dvec3> centres;
    for (std::size_t i = first; i < std::min(first + batch, slots_.size()); ++i)
      centres.push_back(block_centre(brick_side * brick_at(i), brick_side));
    const std::vector<double> values = field.values(std::move(centres));
    for (std::size_t i = 0; i < values.size(); ++i) {
      slots_[first + i] = values[i] < 0 ? all_inside : all_outside;
      if (std::abs(values[i]) > block_radius(brick_side)) continue;
      slots_[first + i] = static_cast<std::int32_t>(mixed.size());
      mixed.push_back(first + i);
    }
  }
  mixed_.resize(mixed.size());
  in_rounds(mixed.size(), 256, progress,
            [&](std::size_t i) { fill(field, brick_side * brick_at(mixed[i]), mixed_[i]); });
}

void SignLattice::fill(const LatticeField& field, glm::ivec3 corner, Brick& brick) {
  std::vector<glm::ivec3> undecided{{0, 0, 0}};
  for (int side = brick_side / 2; side > 0; side /= 2) {
    std::vector<glm::ivec3> blocks;
    std::vector<glm::dvec3> centres;
    for (const glm::ivec3& parent : undecided) {
      for (int i = 0; i < 8; ++i)
        centres.push_back(
            block_centre(corner + blocks.emplace_back(parent + side * octant(i)), side));
    }
    undecided.clear();
    const std::vector<double> values = field.values(std::move(centres));
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      const glm::ivec3 block = blocks[i];
      if (std::abs(values[i]) < block_radius(side)) {
        undecided.push_back(block);
      } else if (values[i] < 0) {
        for (int j = 0; j < side * side; ++j)
          brick[block.z + j / side][block.y + j % side] |= ((1U << side) - 1) << block.x;
      }
    }
  }
}

glm::ivec3 SignLattice::brick_at(std::size_t index) const {
  const std::size_t line = index / bricks_.x;
  return {index % bricks_.x, line % bricks_.y, line / bricks_.y};
}

std::int32_t SignLattice::slot(glm::ivec3 brick) const {
  if (glm::clamp(brick, glm::ivec3{0}, bricks_ - 1) != brick) return all_outside;
  return slots_[(std::size_t{1} * brick.z * bricks_.y + brick.y) * bricks_.x + brick.x];
}

bool SignLattice::may_hold_surface(glm::ivec3 brick) const {
  for (int i = 0; i < 8; ++i) {
    if (slot(brick) >= 0 || slot(brick + octant(i)) != slot(brick)) return true;
  }
  return false;
}

std::uint32_t SignLattice::row(int brick_x, int y, int z) const {
  if (y < 0 || z < 0) return 0;
  const std::int32_t found = slot({brick_x, y / brick_side, z / brick_side});
  if (found < 0) return found == all_inside ? ~0U : 0;
  return mixed_[found][z % brick_side][y % brick_side];
}

bool SignLattice::is_inside(glm::ivec3 point) const {
  return point.x >= 0 &&
         (row(point.x / brick_side, point.y, point.z) >> point.x % brick_side & 1) != 0;
}

}  // namespace ifcsdf

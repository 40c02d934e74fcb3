// Which points of a regular lattice lie inside a level set. One distance decides a whole block that
// is farther from the surface than its corners are from its centre, so only the points beside the
// surface are asked. Each point belongs to one block, so its sign is the same for all who read it.
#pragma once

#include <array>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// The lattice is stored in bricks of this many points on each axis.
inline constexpr int brick_side = 32;

/// Corner i of the unit cube, with bit k of i as its coordinate on axis k.
[[nodiscard]] inline glm::ivec3 octant(int i) { return {i & 1, i >> 1 & 1, i >> 2}; }

/// A level set, in coordinates that put the points of the lattice at whole numbers.
struct LatticeField {
  Scene scene;
  double offset;
  glm::dvec3 origin;
  double cell;

  /// The distance from the level set, in cells, and negative inside.
  [[nodiscard]] std::vector<double> values(std::vector<glm::dvec3> points) const;

  /// The same as each `distance`, with the gradient as the `normal`.
  [[nodiscard]] std::vector<SurfacePoint> values_and_gradients(
      std::vector<glm::dvec3> points) const;
};

class SignLattice {
 public:
  /// All points beyond these bricks count as outside.
  SignLattice(const LatticeField& field, glm::ivec3 bricks,
              const std::function<void(double)>& progress);

  [[nodiscard]] glm::ivec3 bricks() const { return bricks_; }

  /// Whether the signs differ among the corners of the cells that start in a brick.
  [[nodiscard]] bool may_hold_surface(glm::ivec3 brick) const;

  /// Bit i is set if the point (32 · brick_x + i, y, z) is inside.
  [[nodiscard]] std::uint32_t row(int brick_x, int y, int z) const;

  [[nodiscard]] bool is_inside(glm::ivec3 point) const;

 private:
  using Brick = std::array<std::array<std::uint32_t, brick_side>, brick_side>;  ///< By z, then y.

  static constexpr std::int32_t all_outside = -1;
  static constexpr std::int32_t all_inside = -2;

  [[nodiscard]] std::int32_t slot(glm::ivec3 brick) const;
  [[nodiscard]] glm::ivec3 brick_at(std::size_t index) const;
  static void fill(const LatticeField& field, glm::ivec3 corner, Brick& brick);

  glm::ivec3 bricks_;
  std::vector<std::int32_t> slots_;  ///< For each brick: one of the two above, or into `mixed_`.
  std::vector<Brick> mixed_;
};

}  // namespace ifcsdf

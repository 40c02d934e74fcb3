// A block or a simple flat patch as the intersection of four slabs, in the index's frame (Kay and
// Kajiya, "Ray Tracing Complex Scenes", 1986). A slab is what lies between two parallel planes.
//
// Most of a building's area is of these kinds. In this one form a lone ray crosses any of them with
// no change of frame and no branch, with a slab in each lane.
#pragma once

#include <optional>

#include "scene/index/instance.h"

namespace ifcsdf {

struct alignas(64) Slabs {
  static constexpr int count = 4;
  using Row = std::array<double, count>;

  /// None unless the field is a block's.
  [[nodiscard]] static std::optional<Slabs> of(const Instance& instance, const Field& field);

  /// None unless the patch is flat and whole, and its sides run in three directions at most. Its
  /// plane is a slab of no width, and the others reach past its sides by the seam.
  [[nodiscard]] static std::optional<Slabs> of(const Instance& instance, const Boundary& boundary,
                                               const Patch& patch);

  /// Slab i holds the points p for which p · normal lies from `low` to `high`.
  std::array<Row, 3> normal;
  Row low;
  Row high;

  std::int32_t instance;
  std::int32_t patch;
  bool transparent;
};

}  // namespace ifcsdf

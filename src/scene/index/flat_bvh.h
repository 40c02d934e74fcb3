// A single-level BVH over the patches of all instances, each in its place, for large batches of
// rays.
//
// The boxes of a building's elements overlap and are mostly empty, so a ray takes far fewer steps
// here than in the two-level BVH. But instances no longer share anything, so it is made only for
// batches that outnumber its items. Large slanting patches enter it as several boxes (Ernst and
// Greiner, "Early Split Clipping for Bounding Volume Hierarchies", 2007).
#pragma once

#include "scene/index/instance.h"

namespace ifcsdf {

struct FlatBvh {
  struct Item {
    const Boundary* boundary;
    const Patch* patch;  ///< Null if the boundary is a box, which is crossed whole.
    std::uint32_t instance;
  };

  FlatBvh() = default;
  FlatBvh(std::span<const Instance> instances, double margin);

  /// How many items it would have, at most.
  [[nodiscard]] static std::size_t size_for(std::span<const Instance> instances);

  std::vector<Item> items;
  Bvh bvh;
};

}  // namespace ifcsdf

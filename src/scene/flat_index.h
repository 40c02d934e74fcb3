#pragma once

#include "scene/instance.h"

namespace ifcsdf {

/// One tree over the patches of all instances, each in its place. The boxes of a building's
/// elements overlap and are mostly empty, so a ray finds its way here in far fewer steps. But
/// instances no longer share anything, so it is made only for batches that outnumber it.
struct FlatIndex {
  struct Item {
    const Boundary* boundary;
    const Patch* patch;  ///< Null if the boundary is a box, which is crossed whole.
    std::uint32_t instance;
  };

  FlatIndex() = default;
  FlatIndex(std::span<const Instance> instances, double margin);

  /// How many items it would have, at most.
  [[nodiscard]] static std::size_t size_for(std::span<const Instance> instances);

  std::vector<Item> items;
  Bvh bvh;
};

}  // namespace ifcsdf

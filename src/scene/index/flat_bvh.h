// A BVH over the patches and closed forms of the instances, each in its place, for large batches of
// rays.
//
// The boxes of a building's elements overlap and are mostly empty, so a ray takes far fewer steps
// here than in the two-level BVH. But instances no longer share anything, so it is made only for
// batches that outnumber its items, and small instances of many patches may stay whole (compare
// Benthin et al., "Improved Two-Level BVHs using Partial Re-Braiding", 2017). Large slanting
// patches enter it as several boxes (Ernst and Greiner, "Early Split Clipping for Bounding Volume
// Hierarchies", 2007).
#pragma once

#include "ifcsdf/scene.h"
#include "scene/index/slabs.h"

namespace ifcsdf {

/// Whether rays of that method go to the part's patches, and not to its closed form.
[[nodiscard]] inline bool uses_patches(const Field& field, RayMethod method) {
  return method == RayMethod::march ? !field.has_closed_form() : !field.is_primitive();
}

[[nodiscard]] inline bool uses_patches(const Instance& instance, RayMethod method) {
  return uses_patches(instance.part->field(), method) || instance.is_covered();
}

struct FlatBvh {
  struct Item {
    union {
      const Boundary* boundary;  ///< With a patch.
      const Field* field;        ///< Without one. Null for a whole instance.
    };
    const Patch* patch;
    std::uint32_t instance;
    int piece;  ///< Of a swept disk.

    [[nodiscard]] bool is_whole() const { return patch == nullptr && field == nullptr; }
  };

  /// Which instances are taken apart: those with the most area for each patch, within a budget.
  struct Plan {
    Plan() = default;
    Plan(std::span<const Instance> instances, RayMethod for_method);

    RayMethod method = RayMethod::exact;
    double min_area_per_patch = 0;
    std::size_t size = 0;  ///< How many items there will be before splitting, at most.
  };

  FlatBvh() = default;
  FlatBvh(std::span<const Instance> instances, const Plan& plan, double margin);

  /// From that of another index, whose instances are renumbered or removed, and those of
  /// `instances` that it lacks.
  FlatBvh(const FlatBvh& base, std::span<const std::uint32_t> renumbered,
          std::span<const Instance> instances, std::span<const std::uint32_t> inserted,
          double margin);

  RayMethod method = RayMethod::exact;
  std::vector<Item> items;
  std::vector<Slabs> slabs;  ///< For `exact`: the first items again, in the form for a lone ray.
  Bvh bvh;
};

}  // namespace ifcsdf

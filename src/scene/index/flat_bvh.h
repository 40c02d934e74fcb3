// A single-level BVH over the patches and closed forms of all instances, each in its place, for
// large batches of rays.
//
// The boxes of a building's elements overlap and are mostly empty, so a ray takes far fewer steps
// here than in the two-level BVH. But instances no longer share anything, so it is made only for
// batches that outnumber its items. Large slanting patches enter it as several boxes (Ernst and
// Greiner, "Early Split Clipping for Bounding Volume Hierarchies", 2007).
#pragma once

#include "ifcsdf/scene.h"
#include "scene/index/instance.h"

namespace ifcsdf {

/// Whether rays of that method go to the part's patches, and not to its closed form.
[[nodiscard]] inline bool uses_patches(const Field& field, RayMethod method) {
  return method == RayMethod::march ? !field.has_closed_form() : !field.is_primitive();
}

struct FlatBvh {
  struct Item {
    union {
      const Boundary* boundary;  ///< With a patch.
      const Field* field;        ///< Without one.
    };
    const Patch* patch;
    std::uint32_t instance;
    int piece;  ///< Of a swept disk.
  };

  FlatBvh() = default;
  FlatBvh(std::span<const Instance> instances, RayMethod for_method, double margin);

  /// How many items it would have before splitting, at most.
  [[nodiscard]] static std::size_t size_for(std::span<const Instance> instances, RayMethod method);

  RayMethod method = RayMethod::exact;
  std::vector<Item> items;
  Bvh bvh;
};

}  // namespace ifcsdf

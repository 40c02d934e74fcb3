#pragma once

#include "ifcsdf/scene.h"
#include "solid/parts.h"

namespace ifcsdf {

/// Distances tie if they differ by no more than the floor plus that share of their size.
inline constexpr double tie_floor = 1e-5;
inline constexpr double tie_share = 1e-6;

/// One placement of a part.
struct alignas(64) Instance {
  glm::dvec3 origin;  ///< From the index's origin.
  glm::dmat3 to_own;  ///< Orthonormal.
  const Part* part;
  const Style* style;  ///< For patches with none of their own.
  std::int32_t element;
  bool clear;  ///< Whether that style lets light through.

  [[nodiscard]] glm::dvec3 own(glm::dvec3 p) const { return to_own * (p - origin); }
  [[nodiscard]] Placement placement() const { return {origin, glm::transpose(to_own)}; }

  [[nodiscard]] bool is_clear(const Patch& patch) const {
    return patch.has(Patch::styled) ? patch.has(Patch::clear) : clear;
  }
};

/// A scene's data. All but the elements is measured from `origin`, which lies among them, so that
/// survey coordinates cost no accuracy.
struct SceneIndex {
  SceneIndex(std::vector<Element> given, double given_precision);

  [[nodiscard]] static const SceneIndex& of(const Scene& scene) { return *scene.index_; }

  /// Throws Error if there is no such element.
  [[nodiscard]] std::span<const Instance> instances_of(std::int32_t element) const;

  /// The tight box of each element in world coordinates, and last that of them all.
  [[nodiscard]] const std::vector<Box>& tight_boxes() const;

  /// Builds every boundary that is still to be built, in parallel.
  void build_all() const;

  std::vector<Element> elements;
  double precision;
  glm::dvec3 origin{0};
  double tile_size = 1;  ///< Points farther apart than this share too little to share a tile.
  PartLibrary library;
  std::vector<Instance> instances;  ///< In the order of their elements.
  Bvh bvh;                          ///< Of the instances.

 private:
  mutable std::atomic<bool> built_ = false;
  mutable std::once_flag boxed_;
  mutable std::vector<Box> tight_boxes_;
};

}  // namespace ifcsdf

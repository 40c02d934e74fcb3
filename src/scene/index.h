#pragma once

#include "ifcsdf/scene.h"
#include "scene/flat_index.h"

namespace ifcsdf {

/// Distances tie if they differ by no more than the floor plus that share of their size.
inline constexpr double tie_floor = 1e-5;
inline constexpr double tie_share = 1e-6;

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

  /// Does so if that many points or rays would build most of them anyway.
  void prepare_for(std::size_t queries) const;

  /// The same, and gives the flat index if that many rays repay its making, or else null.
  /// The choice does not depend on earlier calls, so no answer does.
  [[nodiscard]] const FlatIndex* prepare_for_rays(std::size_t rays) const;

  std::vector<Element> elements;
  double precision;
  glm::dvec3 origin{0};
  double tile_size = 2;  ///< A few points farther apart than this share too little work.
  PartLibrary library;
  std::vector<Instance> instances;  ///< In the order of their elements.
  Bvh bvh;                          ///< Of the instances.

 private:
  mutable std::atomic<bool> built_ = false;
  mutable std::once_flag counted_;
  mutable std::size_t flat_size_ = 0;
  mutable std::once_flag flattened_;
  mutable FlatIndex flat_;
  mutable std::once_flag boxed_;
  mutable std::vector<Box> tight_boxes_;
};

}  // namespace ifcsdf

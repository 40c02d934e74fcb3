// Measures by which a report's state is known to be of the same geometry as another's. A hash would
// not do, since two machines round differently.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// All in metres, in the model's frame.
struct GeometrySignature {
  /// Raise this in a release that reads some file as other solids than the one before did. States
  /// of another revision are known by their elements' ids alone, so that they still open.
  static constexpr std::uint64_t current_revision = 1;

  std::uint64_t revision = current_revision;
  std::vector<std::array<double, 6>> boxes{};  ///< Of every element, or zeros if it is empty.

  /// The centroid and the root of the area, which change with an opening too. They cost more, and
  /// are only of the elements that have points.
  std::vector<std::array<double, 4>> moments{};

  [[nodiscard]] static GeometrySignature of(const Scene& scene,
                                            std::span<const std::int32_t> scanned);

  /// Throws Error, naming an element, if the scene's differs. Both must be of the same elements.
  void require_same(const Scene& scene, std::span<const std::int32_t> scanned) const;
};

}  // namespace ifcsdf

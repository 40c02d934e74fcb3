// The signed distance, sampled on a regular grid.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

struct GridOptions {
  std::optional<Box> bounds{};  ///< What the grid must cover. If unset, the scene's bounds.

  /// If set, called now and then with the share that is done. It may throw, to stop the call.
  std::function<void(double)> progress{};
};

struct DistanceGrid {
  std::vector<float> distance;       ///< With k running fastest, and i slowest.
  std::array<std::size_t, 3> shape;  ///< The number of points along x, y and z.
  glm::dvec3 origin;
  double spacing;

  /// The signed distance at `origin + spacing * (i, j, k)`.
  [[nodiscard]] float operator()(std::size_t i, std::size_t j, std::size_t k) const {
    return distance[(i * shape[1] + j) * shape[2] + k];
  }
};

/// The grid starts at the least corner of the bounds, and ends at or just past the greatest.
/// Throws Error if the bounds are empty or not finite, or the spacing is not positive.
[[nodiscard]] DistanceGrid distance_grid(const Scene& scene, double spacing,
                                         const GridOptions& options = {});

}  // namespace ifcsdf

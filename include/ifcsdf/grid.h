// The signed distance, sampled on a regular grid, and the same grid as a map of what is occupied.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "ifcsdf/ray.h"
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
/// Throws Error if the bounds are empty or not finite, or the spacing is not positive. If the grid
/// would not fit in memory, the Error gives a spacing that would.
[[nodiscard]] DistanceGrid distance_grid(const Scene& scene, double spacing,
                                         const GridOptions& options = {});

/// Writes .npy, or .nrrd with the origin and the spacing, whole or not at all. Throws Error.
void write_grid(const DistanceGrid& grid, const std::filesystem::path& path);

struct OccupancyMap {
  std::vector<std::uint8_t> occupied;  ///< 1 or 0, with j running fastest.
  std::array<std::size_t, 2> shape;    ///< The number of cells along x and y.
  glm::dvec2 origin;
  double spacing;

  /// For the square whose least corner is `origin + spacing * (i, j)`.
  [[nodiscard]] bool operator()(std::size_t i, std::size_t j) const {
    return occupied[i * shape[1] + j] != 0;
  }
};

/// A cell is occupied if any material lies over it between the two heights, however thin. A solid
/// that only touches that space does not count. Throws Error as `distance_grid` does.
[[nodiscard]] OccupancyMap occupancy_map(const Scene& scene, double spacing, Interval heights,
                                         const GridOptions& options = {});

/// Writes a .yaml file for the map_server of ROS, and a .pgm file beside it. Throws Error.
void write_map(const OccupancyMap& map, const std::filesystem::path& path);

}  // namespace ifcsdf

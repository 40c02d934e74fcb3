// The entry points of the vector kernels for points. point_kernels.cpp compiles them once for each
// instruction set, from the -inl.h files, and a batch picks its table once.
#pragma once

#include "ifcsdf/vectors.h"
#include "scene/points/point_tile.h"

namespace ifcsdf {

struct MortonCurve;
struct SceneIndex;

/// The kernels of one instruction set. They may overwrite the inputs of lanes past `count`.
struct PointKernels {
  /// A point outside the curve's box, or not finite, gets a cell on its border. There must be room
  /// for `lane_capacity` keys past the last.
  void (*find_keys)(const MortonCurve&, Vectors, std::uint32_t* keys);

  /// For points in world coordinates, of which the first is usable. It measures them from `origin`,
  /// and ends the tile before any that is not usable, or farther than `reach` from the first on
  /// some axis.
  void (*begin_tile)(PointTile&, glm::dvec3 origin, double reach);

  /// Gives each point of the tile its distance and its instance.
  void (*measure)(const SceneIndex&, PointTile&, const DistanceQuery&);

  /// For a tile that was measured with `DistanceQuery::Kind::nearest`.
  TileFeet (*find_feet)(const SceneIndex&, const PointTile&);

  /// Those for the best instruction set that this machine has.
  [[nodiscard]] static PointKernels best();
};

}  // namespace ifcsdf

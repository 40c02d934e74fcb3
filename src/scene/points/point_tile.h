// What the kernel for points takes and gives. Coordinates are measured from the index's origin.
#pragma once

#include "base/lane_arrays.h"
#include "ifcsdf/box.h"

namespace ifcsdf {

/// Finite points that lie together, and their answers.
struct PointTile {
  int count = 0;
  LaneVectors points;
  LaneArray<double> distance;  ///< Infinite if past the query's limit.
  LaneArray<std::int32_t> instance;
  LaneArray<std::int32_t> patch;  ///< The nearest of the instance, for `Kind::nearest` alone.
};

/// For each point of a tile, the nearest point of its instance, and the field's gradient.
struct TileFeet {
  LaneVectors points;
  LaneVectors normals;
};

struct DistanceQuery {
  enum class Kind : std::uint8_t {
    signed_distance,
    nearest,      ///< The same, with the patch.
    containment,  ///< The distance says no more than whether it is negative.
    clearance,    ///< Unsigned, to opaque surfaces alone.
  };

  Kind kind = Kind::signed_distance;
  double max_distance = infinity;
};

}  // namespace ifcsdf

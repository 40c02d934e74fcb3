// Binary space partition of a convex polygon along the curves that cross it.
//
// A straight cut is extended across the piece that it lies in, so every piece stays convex. A
// curved cut cannot be followed, so the pieces that hold it are only made small.
//
//   +-----------+        +-----+-----+
//   |     |     |        |     |     |
//   |     +--   |  --->  |     +-----+
//   |           |        |     |     |
//   +-----------+        +-----+-----+
#pragma once

#include <functional>

#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// A curve in a face's parameters, along which something changes.
struct Cut {
  glm::dvec2 a;
  glm::dvec2 b;
  double bulge = 0;  ///< The curve lies within this of the line from a to b. 0 if it is that line.
};

/// The part of `cell` where normal · p ≤ offset. Corners within `tolerance` count as on the line,
/// so the result is empty rather than a sliver.
[[nodiscard]] Cell clipped(const Cell& cell, glm::dvec2 normal, double offset, double tolerance);

/// Splits `cell` into convex pieces that no straight cut crosses, and visits each with whether a
/// curved cut may. Cuts within `tolerance` of a piece's border do not count. If the cell is an
/// upright rectangle and the straight cuts are upright, so are the pieces.
void partition(const Cell& cell, std::vector<Cut> cuts, double tolerance,
               const std::function<void(const Cell&, bool crossed)>& visit);

/// Joins pieces of a partition that share a whole side, wherever that leaves a convex piece.
[[nodiscard]] std::vector<Cell> merged(std::vector<Cell> pieces);

/// The centre of area.
[[nodiscard]] glm::dvec2 centroid(const Cell& cell);

/// A point well inside the cell, and off its lines of symmetry, where an apex or a corner of
/// something else may touch it.
[[nodiscard]] glm::dvec2 witness(const Cell& cell);

}  // namespace ifcsdf

// What the searches between two parts have found so far. One result passes through all the pairs of
// parts of two elements, so that each search has only to beat the others.
#pragma once

#include <optional>

#include "geometry/convex/closest_points.h"
#include "ifcsdf/box.h"

namespace ifcsdf {

struct SearchResult {
  /// Nothing is looked for that is not below this. Once there are points, it is their distance,
  /// which is negative in an overlap.
  double distance;

  std::optional<PointPair> points{};  ///< From the index's origin.

  /// The least distance that a search which reached its work limit had not ruled out.
  double unresolved = infinity;

  double relative_error = 0;  ///< A share of a depth, by which the deepest point may be deeper.

  /// An overlap that is shallower than this may be given by a point that is not its deepest.
  double exact_beyond = 0;

  int max_cells = 50'000;  ///< The work limit of each search for an overlap.
};

}  // namespace ifcsdf

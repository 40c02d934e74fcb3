// Trims a face to what survives the booleans. The curves in which other faces cross it partition
// its (u, v) into convex cells. Survival changes only at those curves, so one witness point decides
// a cell that no curve enters. A cell that a curve enters is kept as a trimmed cell, with its
// edges.
#pragma once

#include "geometry/surfaces/face.h"
#include "solid/evaluation/limits_reached.h"

namespace ifcsdf {

/// A face, with what decides which of its points survive.
struct TrimmedFace {
  Face face;
  std::function<bool(glm::dvec3 point, glm::dvec3 normal)> classifier;

  /// For a point of the face's cell.
  [[nodiscard]] bool survives(glm::dvec2 uv) const {
    return face.keeps(uv) && classifier(face.surface.point(uv), face.surface.normal(uv));
  }
};

/// What is left of a face.
struct FaceFragments {
  std::vector<Cell> whole;    ///< Cells that survive entirely.
  std::vector<Cell> trimmed;  ///< Cells in which each point has to be classified.
  Curve edges;                ///< Lines and circular arcs: where what survives of those ends.

  [[nodiscard]] bool empty() const { return whole.empty() && trimmed.empty(); }
};

/// `curves` lie on the face's surface, and hold every place at which survival changes.
[[nodiscard]] FaceFragments trim(const TrimmedFace& trimmed, const Curve& curves, double precision,
                                 LimitsReached& reached);

}  // namespace ifcsdf

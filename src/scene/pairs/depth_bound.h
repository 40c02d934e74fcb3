// How deep a convex cell may reach into a solid. No point is deeper than its distance from any
// piece of the boundary. If that piece is convex, so is the distance, and it is greatest at a
// vertex.
#pragma once

#include "geometry/convex/polytope.h"
#include "solid/facets.h"

namespace ifcsdf {

struct DepthBound {
  double depth;
  glm::dvec3 vertex;     ///< Where the bound is reached.
  glm::dvec3 foot;       ///< The point of the piece that is nearest to it.
  glm::dvec3 normal{0};  ///< Of the piece, unless that is a point or a curve.

  /// Of a curved piece, and the plane that halves it so as to lessen that most.
  double sagitta = 0;
  std::optional<ClipPlane> halving{};
};

/// From the piece around `foot`, which is the boundary's nearest point to the middle of the cell.
/// The facets must be in their boundary's own frame.
[[nodiscard]] DepthBound bound_depth(Facets& host, const Foot& foot,
                                     std::span<const glm::dvec3> vertices);

}  // namespace ifcsdf

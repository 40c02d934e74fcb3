// Finds the part of a swept surface that the loops of a brep's face enclose.
//
// The loops are drawn in the surface's parameters, without jumps, as a Region. A point is enclosed
// if an odd number of its periodic copies lie in that. A loop that winds round the surface does not
// close in the plane, so it is led back by way of one base point; the detours of two such loops
// cancel, and that of a single one runs beyond the pole.
//
//     s        base +------<------+ base, one period on
//     ^            /             /
//     |           /    face     /
//     |          +~~~~~~>~~~~~~+    a rim
//     +--> a
#pragma once

#include "geometry/surfaces/swept_surface.h"

namespace ifcsdf {

struct FaceLoops {
  /// Closed curves on the surface, without seams. The face should be on their left, seen against
  /// the surface's normal, which matters only on a closed surface.
  std::vector<Curve> loops;

  /// A point of a seam, which lies within the face.
  std::optional<glm::dvec3> inner_point{};

  /// Whether one of the loops is said to run round all the others.
  bool has_outer_loop = false;
};

/// The enclosed part of each band, facing as the surface does. One that no edge runs through has no
/// trimming curves. Throws Error if the loops bound no face.
[[nodiscard]] std::vector<Face> enclosed_faces(const SweptSurface& surface, const FaceLoops& loops,
                                               const Faceting& faceting);

}  // namespace ifcsdf

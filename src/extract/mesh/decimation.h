// Removes vertices by collapsing edges, for as long as the quadric error stays small (Garland and
// Heckbert, "Surface Simplification Using Quadric Error Metrics", 1997). A vertex collapses onto a
// neighbour, so those that remain are still on the surface, and at its corners. The mesh stays a
// manifold, and no triangle turns over.
#pragma once

#include "extract/mesh/mesh_piece.h"

namespace ifcsdf {

/// Leaves alone the vertices of cells outside the range from `low` to `high`, since polygons may
/// yet be added there.
void decimate(MeshPiece& piece, glm::ivec3 low, glm::ivec3 high);

}  // namespace ifcsdf

// Dual contouring of one brick, which always gives a manifold.
//
// Each edge of the lattice whose ends differ in sign gets a polygon, with a corner in each of the
// four cells around it. A cell has one vertex for each separate piece of surface in it (Nielson,
// "Dual Marching Cubes", 2004). Where the signs alternate round a face, the surface passes through
// it twice, and both passages might join the same two vertices. So each gets a vertex of its own.
#pragma once

#include "extract/mesh/mesh_piece.h"
#include "extract/mesh/sign_lattice.h"

namespace ifcsdf {

/// The vertices of the cells, and the polygons of the edges, that start at the brick's points.
[[nodiscard]] MeshPiece contour_brick(const LatticeField& field, const SignLattice& signs,
                                      glm::ivec3 brick);

}  // namespace ifcsdf

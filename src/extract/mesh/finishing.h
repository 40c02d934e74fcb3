// The last steps on a whole mesh, in the coordinates of the lattice. Each keeps it a manifold.
#pragma once

#include "extract/mesh/sign_lattice.h"
#include "ifcsdf/level_set.h"

namespace ifcsdf {

/// Where a cell holds several features, one vertex cannot follow them all, and a triangle may cut
/// a corner. This splits such a triangle, and puts the new vertex on the surface.
void refine_to_surface(TriangleMesh& mesh, const LatticeField& field);

/// Flips the long edge of each triangle whose corners lie on one line.
void flip_degenerate_triangles(TriangleMesh& mesh);

/// Where solids meet along an edge or in a point, separate vertices fall together. A reader that
/// joins vertices by their places, as any of STL must, would then find no manifold. So each moves a
/// little along one of its triangles.
void separate_vertices(TriangleMesh& mesh);

}  // namespace ifcsdf

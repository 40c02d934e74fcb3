// Facets a trimmed surface: the part of a parametric surface that loops of mesh vertices bound.
//
// The loops are mapped into the parameter plane and triangulated there. Inner edges are then halved
// until the deflection of each, which is its distance from the surface, is within the tolerance.
#pragma once

#include "geometry/tessellation/parameter_loops.h"
#include "ifcsdf/mesh.h"

namespace ifcsdf {

/// Adds triangles within the facet tolerance of the part of a surface that `loops` bound. They use
/// the loops' vertices and no others on the boundary, so faces that share edges leave no cracks.
/// `same_sense` is whether the loops have the face on their left, seen against the surface's
/// normal. Throws Error if they bound no face.
void add_trimmed_surface(Mesh& mesh, const ParametricSurface& surface,
                         std::vector<VertexLoop> loops, bool same_sense, const Faceting& faceting);

}  // namespace ifcsdf

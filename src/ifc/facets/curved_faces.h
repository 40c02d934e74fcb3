#pragma once

#include "ifc/facets/unrolling.h"

namespace ifcsdf::ifc {

/// Adds triangles within the facet tolerance of the part of a surface that `loops` bound. They use
/// the loops' vertices and no others on the boundary, so faces that share edges leave no cracks.
/// `same_sense` is whether the loops have the face on their left, seen against the surface's
/// normal.
void add_curved_face(Mesh& mesh, Entity face, const Surface& surface, std::vector<VertexLoop> loops,
                     bool same_sense, Context& context);

}  // namespace ifcsdf::ifc

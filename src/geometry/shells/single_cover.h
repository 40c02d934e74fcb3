// Drops faces that cover others again but are divided differently, as two triangles over a
// quadrilateral are. They would make a closed shell seem to have a hole.
#pragma once

#include "geometry/shells/mesh_topology.h"

namespace ifcsdf {

/// The mesh's topology without such faces, if that leaves smaller holes.
[[nodiscard]] MeshTopology single_cover(const Mesh& mesh, double precision,
                                        std::vector<std::string>& remarks);

}  // namespace ifcsdf

// Maps the boundary of a face into the parameter plane of its surface.
//
// On a closed surface a loop may wind all the way round, as both rims of a cylinder's side do. It
// then does not close in the plane, but ends one period from its start. Two such rims are joined
// along a seam, which the polygon runs along once in each direction:
//
//    v   +--------<--------+  upper rim
//    ^   |                 |
//    |   v seam       seam ^
//    |   |                 |
//    |   +-------->--------+  lower rim
//    +--> u     one period
//
// A pole is one point in space but a whole side in the plane, so its vertex is repeated along it.
#pragma once

#include "geometry/polygon.h"
#include "geometry/surfaces/parametric_surface.h"

namespace ifcsdf {

/// A mesh vertex with its place on a surface. One on a seam or at a pole has several.
struct UvNode {
  glm::dvec2 uv;
  std::uint32_t vertex;
};

using UvLoop = std::vector<UvNode>;
using VertexLoop = std::vector<std::uint32_t>;

/// A face's loops as closed polygons in its surface's parameters, with the outline first. The
/// vertices of a seam are added to `vertices`. The face is on the left of its loops in the
/// parameters; with no loop, it is the whole surface. Throws Error if the loops bound no face.
[[nodiscard]] std::vector<UvLoop> map_to_parameters(const ParametricSurface& surface,
                                                    std::span<const VertexLoop> loops,
                                                    std::vector<glm::dvec3>& vertices,
                                                    const Faceting& faceting);

/// In the parameters. Positive if the loop turns counter-clockwise.
[[nodiscard]] inline double parameter_area(const UvLoop& loop) { return area(loop, &UvNode::uv); }

}  // namespace ifcsdf

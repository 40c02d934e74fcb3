#pragma once

#include "ifc/facets/surfaces.h"

namespace ifcsdf::ifc {

/// A mesh vertex with its place on a surface. One on a seam or at a pole has several.
struct Pin {
  glm::dvec2 uv;
  std::uint32_t vertex;
};

using PinLoop = std::vector<Pin>;
using VertexLoop = std::vector<std::uint32_t>;

/// A face's loops as closed polygons in its surface's parameters. Where the face goes round a
/// closed surface, it is cut open along a seam, whose vertices are added. The face is on the left
/// of its loops in the parameters; with no loop, it is the whole surface.
[[nodiscard]] std::vector<PinLoop> unroll(Entity face, const Surface& surface,
                                          std::span<const VertexLoop> loops,
                                          std::vector<glm::dvec3>& vertices, Context& context);

/// In the parameters. Positive if the loop turns counter-clockwise.
[[nodiscard]] double area_of(const PinLoop& loop);

}  // namespace ifcsdf::ifc

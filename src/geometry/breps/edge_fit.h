// Moves the vertices and edges of a brep onto the surfaces that they belong to.
#pragma once

#include "geometry/surfaces/swept_surface.h"

namespace ifcsdf {

using SweptSurfaces = std::span<const SweptSurface* const>;

/// The point near `p` that lies on all the surfaces, or as nearly as any does.
[[nodiscard]] glm::dvec3 onto_surfaces(glm::dvec3 p, SweptSurfaces surfaces);

/// The ends of the curve's segments, and points between them.
[[nodiscard]] std::vector<glm::dvec3> samples_of(const Curve& curve);

/// How far the farthest of the points is from the surface.
[[nodiscard]] double misfit(std::span<const glm::dvec3> points, const SweptSurface& surface);

/// The edge between two vertices that lies on the surface of its face, and on that of the face
/// across it, which may be null. That is `curve` itself if it can be. Throws Error if there is no
/// such edge near `curve`.
[[nodiscard]] Curve fitted_edge(const Curve& curve, const std::array<glm::dvec3, 2>& ends,
                                const SweptSurface& surface, const SweptSurface* across,
                                const Faceting& faceting);

}  // namespace ifcsdf

// Convex decomposition of mesh faces, which may be concave, have holes or be warped.
#pragma once

#include <glm/vec3.hpp>
#include <span>

#include "geometry/tessellation/ear_clipping.h"

namespace ifcsdf {

/// Whether the loop is convex, and within `tolerance` of one plane.
[[nodiscard]] bool is_flat_and_convex(std::span<const glm::dvec3> loop, double tolerance);

/// Visits flat convex polygons, each with few corners, that cover a face: an outline followed by
/// holes that turn against it. A face that is not flat to `tolerance` becomes triangles. Returns
/// false if it crosses itself, so that some pieces turn against the loop beside them.
bool for_each_convex_piece(std::span<const Loop> face, double tolerance,
                           const PolygonVisitor& visit);

}  // namespace ifcsdf

// Triangulates a mesh face that is not flat, by ear clipping (Eberly, "Triangulation by Ear
// Clipping").
//
// An ear is a convex corner whose triangle holds no other corner. Cutting one off leaves a polygon
// with one corner less. It adds no vertex and accepts any loop, even one that crosses itself.
// delaunay.h makes better triangles and can refine them, but refuses such a loop.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "geometry/surfaces/surface.h"

namespace ifcsdf {

using Loop = std::vector<glm::dvec3>;
using PolygonVisitor = std::function<void(std::span<const glm::dvec3>)>;

/// Visits triangles that cover a face, as it is seen in `plane`. The face is a counter-clockwise
/// outline followed by clockwise holes.
void clip_ears(std::span<const Loop> face, const Surface& plane, const PolygonVisitor& visit);

}  // namespace ifcsdf

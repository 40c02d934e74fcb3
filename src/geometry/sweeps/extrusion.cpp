// The members of Extrusion. A line of the profile sweeps a parallelogram, and an arc an affine
// image of a cylinder.

#include <algorithm>

#include "base/assert.h"
#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {
namespace {

/// The border's corners, if it is one convex loop of a few lines: such a cap needs no region.
std::vector<glm::dvec3> convex_corners(const Curve& border) {
  std::vector<glm::dvec3> corners;
  for (std::size_t i = 0, last = border.size() - 1; i < border.size(); last = i++) {
    if (border.size() > 8 || !border[i].is_line() || border[last].end() != border[i].start() ||
        wedge(border[last].derivative(0), border[i].derivative(0)) < 0) {
      return {};
    }
    corners.push_back(border[i].start());
  }
  return corners;
}

}  // namespace

bool Extrusion::contains(glm::dvec3 p) const {
  IFCSDF_EXPECT(offset.z != 0);
  const double share = p.z / offset.z;
  return share > 0 && share < 1 && region->contains(p - share * offset);
}

std::vector<Face> Extrusion::sides() const {
  std::vector<Face> result;
  result.reserve(region->border().size() + 2);
  for (const Segment& side : region->border()) {
    Face face;
    if (side.is_line()) {
      std::array corners{side.start(), side.end(), side.end() + offset, side.start() + offset};
      if (offset.z < 0) std::ranges::reverse(corners);
      face = Face::polygon(corners);
    } else {
      face = Face::revolved(Segment::line({1, 0, 0}, {1, 1, 0}), side.sweep());
      if (wedge(side.x_axis(), side.y_axis()) < 0) face.surface.facing = -1;
      face = face.transformed({{side.x_axis(), side.y_axis(), offset}, side.centre()});
    }
    face.tag = static_cast<std::uint32_t>(&side - region->border().data());
    if (!face.cell.empty()) result.push_back(std::move(face));
  }
  return result;
}

std::vector<Face> Extrusion::faces() const {
  std::vector<Face> result = sides();
  const std::vector<glm::dvec3> corners = convex_corners(region->border());
  Face cap = corners.empty() ? Face::flat(region, true) : Face::polygon(corners);
  cap.tag = static_cast<std::uint32_t>(region->border().size());
  if (cap.cell.empty()) return result;
  const double up = offset.z > 0 ? 1 : -1;
  result.push_back(cap.transformed({.linear = {1, 0, 0, 0, 1, 0, 0, 0, -up}}));
  result.push_back(cap.transformed({{1, 0, 0, 0, 1, 0, 0, 0, up}, offset}));
  return result;
}

}  // namespace ifcsdf

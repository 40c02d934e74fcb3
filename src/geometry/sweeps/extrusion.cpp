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

/// The share of its loop's length that comes before the point `t` of segment `index`.
double share_of_loop(const Curve& border, std::size_t index, double t) {
  std::size_t first = index;
  while (first > 0 && border[first - 1].end() == border[first].start()) --first;
  double before = border[index].part(0, t).length();
  double total = 0;
  for (std::size_t i = first;
       i < border.size() && (i == first || border[i - 1].end() == border[i].start()); ++i) {
    if (i < index) before += border[i].length();
    total += border[i].length();
  }
  return before / total;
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
    if (side.is_line()) {
      std::array corners{side.start(), side.end(), side.end() + offset, side.start() + offset};
      if (offset.z < 0) std::ranges::reverse(corners);
      if (Face face = Face::polygon(corners); !face.cell.empty()) result.push_back(std::move(face));
    } else {
      Face face = Face::revolved(Segment::line({1, 0, 0}, {1, 1, 0}), side.sweep());
      if (wedge(side.x_axis(), side.y_axis()) < 0) face.surface.facing = -1;
      result.push_back(face.transformed({{side.x_axis(), side.y_axis(), offset}, side.centre()}));
    }
  }
  return result;
}

std::vector<Face> Extrusion::faces() const {
  std::vector<Face> result = sides();
  const std::vector<glm::dvec3> corners = convex_corners(region->border());
  const Face cap = corners.empty() ? Face::flat(region, true) : Face::polygon(corners);
  if (cap.cell.empty()) return result;
  const double up = offset.z > 0 ? 1 : -1;
  result.push_back(cap.transformed({.linear = {1, 0, 0, 0, 1, 0, 0, 0, -up}}));
  result.push_back(cap.transformed({{1, 0, 0, 0, 1, 0, 0, 0, up}, offset}));
  return result;
}

glm::dvec2 Extrusion::texture_coordinates(glm::dvec3 p) const {
  const double share = p.z / offset.z;
  const glm::dvec3 flat = p - share * offset;
  const Curve& border = region->border();
  const auto side = std::ranges::min_element(
      border, {}, [&](const Segment& segment) { return segment.distance(flat); });
  if (std::min(share, 1 - share) * std::abs(offset.z) < side->distance(flat)) {
    return glm::dvec2{flat - region->bounds().min} / glm::dvec2{region->bounds().size()};
  }
  return {share_of_loop(border, side - border.begin(), side->parameter(flat)), share};
}

}  // namespace ifcsdf

#include "geometry/curves/offset.h"

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/intersection.h"
#include "geometry/curves/operations.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

Segment parallel_to(const Segment& segment, double distance) {
  if (segment.is_line()) {
    const glm::dvec3 along = tangent(segment, 0);
    const glm::dvec3 shift = distance * glm::dvec3{left_of(along), 0};
    return Segment::line(segment.start() + shift, segment.end() + shift);
  }
  const double inward = wedge(segment.x_axis(), segment.y_axis()) > 0 ? distance : -distance;
  const double scale = 1 - inward / glm::length(segment.x_axis());
  if (scale < -tolerance::relative_rounding) throw Error{"a bend is tighter than the offset"};
  if (scale < tolerance::relative_rounding) {
    return Segment::line(segment.centre(), segment.centre());
  }
  return Segment::conic(segment.centre(), scale * segment.x_axis(), scale * segment.y_axis(), 0,
                        segment.sweep());
}

}  // namespace

Curve offset(const Curve& curve, double distance, bool closed) {
  Curve result;
  for (const Segment& segment : curve) result.push_back(parallel_to(segment, distance));
  std::vector<glm::dvec2> kept(result.size(), {0, 1});
  for (std::size_t i = 0; i + (closed ? 0 : 1) < result.size(); ++i) {
    const std::size_t j = (i + 1) % result.size();
    const glm::dvec2 t = intersect_near(result[i], result[j], {1, 0}).value_or(glm::dvec2{1, 0});
    kept[i].y = t.x;
    kept[j].x = t.y;
  }
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (!(kept[i].x <= kept[i].y + tolerance::relative_rounding))
      throw Error{"an edge is too short for the offset"};
    result[i] = result[i].part(kept[i].x, kept[i].y);
  }
  return result;
}

Profile stroked(const Curve& centre, double half_width, bool closed) {
  IFCSDF_EXPECT(!centre.empty());
  Curve right = offset(centre, -half_width, closed);
  Curve left = reversed(offset(centre, half_width, closed));
  if (closed) {
    const bool right_is_outer = curve_bounds(right).size().x > curve_bounds(left).size().x;
    return right_is_outer ? Profile{right, {left}} : Profile{left, {right}};
  }
  right.push_back(Segment::line(right.back().end(), left.front().start()));
  right.insert(right.end(), left.begin(), left.end());
  right.push_back(Segment::line(right.back().end(), right.front().start()));
  return {right};
}

}  // namespace ifcsdf

#include "geometry/curves/operations.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "ifcsdf/error.h"

namespace ifcsdf {

double widest_gap(const Curve& curve, bool closed) {
  double gap = 0;
  for (std::size_t i = 0; i + (closed ? 0 : 1) < curve.size(); ++i) {
    gap = std::max(gap, glm::distance(curve[i].end(), curve[(i + 1) % curve.size()].start()));
  }
  return gap;
}

double curve_length(const Curve& curve) {
  double sum = 0;
  for (const Segment& segment : curve) sum += segment.length();
  return sum;
}

Box curve_bounds(const Curve& curve) {
  Box box;
  for (const Segment& segment : curve) box.add(segment.bounds());
  return box;
}

glm::dvec3 tangent_sum(const Curve& curve, std::size_t i, bool closed) {
  const std::size_t count = curve.size();
  IFCSDF_EXPECT(count > 0 && i <= count);
  glm::dvec3 sum{0};
  if (closed || i > 0) sum += tangent(curve[(i + count - 1) % count], 1);
  if (closed || i < count) sum += tangent(curve[i % count], 0);
  return sum;
}

Curve reversed(Curve curve) {
  std::ranges::reverse(curve);
  for (Segment& segment : curve) segment = segment.part(1, 0);
  return curve;
}

Curve transformed(Curve curve, const glm::dmat4& affine) {
  for (Segment& segment : curve) segment = segment.transformed(affine);
  return curve;
}

Curve projected_to_xy(Curve curve) {
  return transformed(std::move(curve), Affine{{1, 0, 0, 0, 1, 0, 0, 0, 0}}.matrix());
}

Curve joined(const Curve& curve, bool close) {
  Curve result;
  const auto bridge = [&](Segment& next) {
    Segment& last = result.back();
    const double gap = glm::distance(last.end(), next.start());
    if (gap == 0) return;
    if (gap < tolerance::profile_gap && next.is_line() && next.length() > 2 * gap) {
      next = Segment::line(last.end(), next.end());
    } else if (gap < tolerance::profile_gap && last.is_line() && last.length() > 2 * gap) {
      last = Segment::line(last.start(), next.start());
    } else {
      result.push_back(Segment::line(last.end(), next.start()));
    }
  };
  for (Segment segment : curve) {
    if (!is_finite(segment.start() + segment.end() + segment.centre() + segment.y_axis()) ||
        !std::isfinite(segment.sweep())) {
      throw Error{"a curve has a coordinate that is not finite"};
    }
    if (segment.length() <= tolerance::profile_sliver) continue;
    if (!result.empty()) bridge(segment);
    result.push_back(segment);
  }
  if (close && !result.empty()) {
    Segment first = result.front();
    bridge(first);
    result.front() = first;
  }
  IFCSDF_ASSERT(widest_gap(result, close) == 0);
  return result;
}

}  // namespace ifcsdf

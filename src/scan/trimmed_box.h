// A bounding box that outliers do not stretch.
#pragma once

#include <algorithm>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

/// The box of some points, less the share `trim` of them at each of its six sides.
[[nodiscard]] inline Box trimmed_box(std::vector<glm::dvec3> points, double trim) {
  Box box;
  if (points.empty()) return box;
  const auto skipped = static_cast<std::ptrdiff_t>(trim * static_cast<double>(points.size() - 1));
  for (int axis = 0; axis < 3; ++axis) {
    const auto ranked = [&](std::ptrdiff_t rank) {
      std::nth_element(points.begin(), points.begin() + rank, points.end(),
                       [&](const glm::dvec3& a, const glm::dvec3& b) { return a[axis] < b[axis]; });
      return points[rank][axis];
    };
    box.min[axis] = ranked(skipped);
    box.max[axis] = ranked(std::ssize(points) - 1 - skipped);
  }
  return box;
}

}  // namespace ifcsdf

#include "geometry/curves/chords.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/elementary.h"
#include "ifcsdf/error.h"

namespace ifcsdf {

double chord_count(const Segment& segment, double tolerance) {
  if (segment.is_line()) return 1;
  // A chord over an angle a strays by at most R a² / 8, with R the longer semi-axis.
  const double xx = glm::dot(segment.x_axis(), segment.x_axis());
  const double yy = glm::dot(segment.y_axis(), segment.y_axis());
  const double xy = glm::dot(segment.x_axis(), segment.y_axis());
  const double radius = std::sqrt((xx + yy) / 2 + std::hypot((xx - yy) / 2, xy));
  return std::ceil(segment.sweep() / std::min(0.6, std::sqrt(8 * tolerance / radius)));
}

void append_chords(const Segment& segment, double count, Curve& into) {
  IFCSDF_EXPECT(count == std::floor(count));
  for (int i = 0; i < count; ++i) {
    into.push_back(Segment::line(segment.point(i / count), segment.point((i + 1) / count)));
  }
}

Curve with_ellipses_faceted(const Curve& curve, const Faceting& faceting) {
  Curve result;
  for (const Segment& segment : curve) {
    if (segment.is_line() || segment.is_circular()) {
      result.push_back(segment);
      continue;
    }
    faceting.note_approximation();
    const double count = chord_count(segment, faceting.tolerance());
    faceting.spend(count);
    append_chords(segment, count, result);
  }
  return result;
}

Path adaptive_chords(const std::function<glm::dvec3(double)>& point,
                     std::span<const double> breakpoints, const Faceting& faceting) {
  IFCSDF_EXPECT(!breakpoints.empty());
  // Three probes can miss the worst point of a cubic by a few per cent.
  const double allowed = 0.45 * faceting.tolerance();
  const double finest = tolerance::relative_rounding * (breakpoints.back() - breakpoints.front());
  Path path{breakpoints.front()};
  glm::dvec3 start = point(breakpoints.front());
  subdivide(breakpoints, [&](double from, double to) {
    faceting.spend(1);
    const glm::dvec3 end = point(to);
    if (!(glm::length(end) < max_curve_reach)) throw Error{"it runs off to infinity"};
    const auto strays = [&](double t) {
      const glm::dvec3 p = point(glm::mix(from, to, t));
      return glm::distance(p, nearest_on_segment(p, start, end)) > allowed;
    };
    if (strays(0.5) || strays(0.25) || strays(0.75)) {
      if (to - from > finest) return false;
      throw Error{"its chords are not within the tolerance at the limit of 1e-9 of its range"};
    }
    path.append(Segment::line(start, end), to - from);
    start = end;
    return true;
  });
  return path;
}

std::vector<glm::dvec3> edge_corners(const Curve& curve, glm::dvec3 start, glm::dvec3 end,
                                     const Faceting& faceting) {
  std::vector<glm::dvec3> corners;
  for (const Segment& segment : curve) {
    const double count = chord_count(segment, faceting.tolerance() / 2);
    faceting.spend(count);
    if (!segment.is_line()) faceting.note_approximation();
    for (int i = &segment == &curve.front() ? 1 : 0; i < count; ++i) {
      const glm::dvec3 point = segment.point(i / count);
      // What is left of a chord next to a vertex would make a kink, and is not needed.
      const double clearance =
          std::min(glm::distance(point, corners.empty() ? start : corners.back()),
                   glm::distance(point, end));
      if (clearance > faceting.tolerance() / 4) corners.push_back(point);
    }
  }
  return corners;
}

}  // namespace ifcsdf

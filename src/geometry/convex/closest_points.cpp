#include "geometry/convex/closest_points.h"

#include <array>

#include "base/assert.h"
#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/elementary.h"

namespace ifcsdf {
namespace {

/// Up to four points of the Minkowski difference a − b.
struct Simplex {
  std::array<PointPair, 4> corners;
  int size;

  /// The point nearest to the origin on its line, in its plane or in space. False if that is not
  /// within the simplex.
  bool project_origin(PointPair& foot) const {
    const auto at = [&](int i) { return corners[i].a - corners[i].b; };
    std::array<double, 4> weights{1, 0, 0, 0};
    if (size == 2) {
      const glm::dvec3 side = at(1) - at(0);
      weights = {glm::dot(at(1), side), -glm::dot(at(0), side)};
    } else if (size == 3) {
      const glm::dvec3 normal = glm::cross(at(1) - at(0), at(2) - at(0));
      for (int i = 0; i < 3; ++i)
        weights[i] = glm::dot(normal, glm::cross(at((i + 1) % 3), at((i + 2) % 3)));
    } else if (size == 4) {
      for (int i = 0; i < 4; ++i) {
        weights[i] = (i % 2 == 0 ? 1 : -1) *
                     glm::dot(at((i + 1) % 4), glm::cross(at((i + 2) % 4), at((i + 3) % 4)));
      }
    }
    const double sum = weights[0] + weights[1] + weights[2] + weights[3];
    if (sum == 0) return false;
    foot = {glm::dvec3{0}, glm::dvec3{0}};
    for (int i = 0; i < size; ++i) {
      const double share = weights[i] / sum;
      if (share < 0) return false;
      foot = {foot.a + share * corners[i].a, foot.b + share * corners[i].b};
    }
    return true;
  }
};

glm::dvec3 farthest_along(std::span<const glm::dvec3> points, glm::dvec3 direction) {
  glm::dvec3 farthest = points[0];
  for (const glm::dvec3& p : points.subspan(1)) {
    if (glm::dot(p - farthest, direction) > 0) farthest = p;
  }
  return farthest;
}

}  // namespace

PointPair closest_points(std::span<const glm::dvec3> a, std::span<const glm::dvec3> b) {
  IFCSDF_EXPECT(!a.empty() && !b.empty());
  PointPair best{a[0], b[0]};
  Simplex simplex{{best}, 1};
  // Each turn comes strictly nearer on another simplex, and there are only so many.
  for (bool nearer = true; nearer && simplex.size < 4;) {
    const glm::dvec3 apart = best.a - best.b;
    double squared = glm::dot(apart, apart);
    const double distance = std::sqrt(squared);
    const PointPair support{farthest_along(a, -apart), farthest_along(b, apart)};
    const double gain = squared - glm::dot(apart, support.a - support.b);
    if (std::min(squared, gain) <= tolerance::zero_length * distance) break;
    const Simplex before = simplex;
    nearer = false;
    for (int subset = 0; subset < 1 << before.size; ++subset) {
      Simplex face{{support}, 1};
      for (int i = 0; i < before.size; ++i) {
        if ((subset >> i & 1) != 0) face.corners[face.size++] = before.corners[i];
      }
      PointPair foot;
      if (!face.project_origin(foot)) continue;
      const double found = glm::dot(foot.a - foot.b, foot.a - foot.b);
      if (!(found < squared)) continue;
      squared = found;
      best = foot;
      simplex = face;
      nearer = true;
    }
  }
  return best;
}

glm::dvec3 closest_point_on_polygon(std::span<const glm::dvec3> corners, glm::dvec3 normal,
                                    glm::dvec3 p) {
  glm::dvec3 last = corners.back();
  glm::dvec3 best = last;
  double least = glm::dot(p - last, p - last);
  std::array<bool, 2> has_side{};  // With the point to its right, and to its left.
  for (const glm::dvec3& next : corners) {
    const glm::dvec3 side = next - last;
    if (glm::dot(side, side) > square(tolerance::zero_length)) {
      has_side[glm::dot(glm::cross(side, p - last), normal) > 0 ? 1 : 0] = true;
      const glm::dvec3 foot = nearest_on_segment(p, last, next);
      if (const double found = glm::dot(p - foot, p - foot); found < least) {
        least = found;
        best = foot;
      }
    }
    last = next;
  }
  const bool is_over = normal != glm::dvec3{0} && has_side[0] != has_side[1];
  return is_over ? p - glm::dot(p - last, normal) * normal : best;
}

}  // namespace ifcsdf

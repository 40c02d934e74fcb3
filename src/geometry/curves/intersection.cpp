#include "geometry/curves/intersection.h"

#include <cmath>

#include "base/maths.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// A share of the distance from the origin. It is added to `newton_residual`, which rounding puts
/// out of reach far away.
constexpr double newton_rounding = 1e-14;

/// The sine of an angle. Curves that meet at a smaller one are tangent, and Newton's method cannot
/// tell where.
constexpr double tangent_crossing_sine = 1e-6;

}  // namespace

std::optional<glm::dvec2> intersect_near(const Segment& a, const Segment& b, glm::dvec2 t) {
  for (int step = 0; step < 30; ++step) {
    const glm::dvec2 gap = b.point(t.y) - a.point(t.x);
    if (glm::length(gap) < tolerance::newton_residual + newton_rounding * glm::length(a.start()))
      return t;
    const glm::dvec3 da = a.derivative(t.x);
    const glm::dvec3 db = b.derivative(t.y);
    const double determinant = wedge(da, db);
    if (std::abs(determinant) <= tangent_crossing_sine * glm::length(da) * glm::length(db)) {
      break;
    }
    t += glm::dvec2{wedge(gap, db), wedge(gap, da)} / determinant;
  }
  return {};
}

std::optional<CurveIntersection> intersect(const Curve& first, const Curve& second,
                                           const Faceting& faceting) {
  // Arcs may cross more than once, so the search starts from a grid of 3 by 3 parameters.
  constexpr int seeds = 9;
  faceting.spend(seeds * static_cast<double>(first.size() * second.size()));
  std::optional<CurveIntersection> best;
  double least = infinity;
  for (const Segment& a : first) {
    for (const Segment& b : second) {
      for (int seed = 0; seed < seeds; ++seed) {
        const std::div_t cell = std::div(seed, 3);
        const std::optional<glm::dvec2> t =
            intersect_near(a, b, glm::dvec2{cell.quot, cell.rem} * 0.4 + 0.1);
        if (!t) continue;
        const glm::dvec3 point = a.point(t->x);
        const double beyond = a.distance(point) + b.distance(point);
        if (beyond >= least - tolerance::zero_length) continue;
        least = beyond;
        best = {point, a.derivative(t->x)};
      }
    }
  }
  return best;
}

}  // namespace ifcsdf

#include "geometry/surfaces/point_inversion.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// A share of the surface's squared size. It keeps a Gauss-Newton step finite at a pole.
constexpr double inversion_damping = 1e-12;

/// A share of the distance to the surface. A Gauss-Newton step that gains less has converged.
constexpr double inversion_progress = 1e-9;

/// Gauss–Newton steps towards the point of the surface that is nearest to `p`.
glm::dvec2 refine_parameters(const ParametricSurface& surface, glm::dvec3 p, glm::dvec2 uv) {
  glm::dvec3 gap = p - surface.point(uv);
  for (int step = 0; step < 40 && glm::length(gap) > tolerance::newton_residual; ++step) {
    const auto [a, b] = surface.tangents(uv);
    const glm::dvec2 range = surface.max - surface.min;
    const glm::dvec2 squares{glm::dot(a, a), glm::dot(b, b)};
    // The damping keeps the step finite at a pole.
    const glm::dvec2 diagonal =
        squares + inversion_damping * glm::dot(squares, range * range) / (range * range);
    const double ab = glm::dot(a, b);
    glm::dvec2 move = glm::dvec2{diagonal.y * glm::dot(a, gap) - ab * glm::dot(b, gap),
                                 diagonal.x * glm::dot(b, gap) - ab * glm::dot(a, gap)} /
                      (diagonal.x * diagonal.y - ab * ab);
    bool nearer = false;
    for (int halving = 0; halving < 8 && !nearer; ++halving, move /= 2) {
      const glm::dvec2 unclamped = uv + move;
      const glm::dvec2 to =
          glm::mix(glm::clamp(unclamped, surface.min, surface.max), unclamped, surface.closed);
      const glm::dvec3 new_gap = p - surface.point(to);
      nearer = glm::length(new_gap) < glm::length(gap) * (1 - inversion_progress);
      if (nearer) std::tie(uv, gap) = std::pair{to, new_gap};
    }
    if (!nearer) break;
  }
  return uv;
}

}  // namespace

void invert_by_search(ParametricSurface& surface, double tolerance) {
  IFCSDF_EXPECT(is_finite({surface.max - surface.min, 0}));
  std::vector<std::pair<glm::dvec2, glm::dvec3>> samples;
  for (int i = 0; i < surface.resolution.x; ++i) {
    for (int j = 0; j < surface.resolution.y; ++j) {
      const glm::dvec2 uv = glm::mix(surface.min, surface.max,
                                     (glm::dvec2{i, j} + 0.5) / glm::dvec2{surface.resolution});
      samples.emplace_back(uv, surface.point(uv));
    }
  }
  surface.parameters = [samples, tolerance, copy = surface](glm::dvec3 p) {
    std::array<std::pair<glm::dvec2, glm::dvec3>, 12> seeds;
    const auto distance = [&](const auto& sample) {
      return glm::dot(sample.second - p, sample.second - p);
    };
    IFCSDF_ASSERT(samples.size() >= seeds.size());
    std::ranges::partial_sort_copy(samples, seeds, {}, distance, distance);
    glm::dvec2 best = seeds[0].first;
    double least = infinity;
    for (std::size_t i = 0; i < seeds.size() && least > tolerance; ++i) {
      const glm::dvec2 uv = refine_parameters(copy, p, seeds[i].first);
      const double gap = glm::distance(copy.point(uv), p);
      if (gap < least) std::tie(best, least) = std::pair{uv, gap};
    }
    return best;
  };
}

}  // namespace ifcsdf

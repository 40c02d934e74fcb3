// It works on the polar of the expanding polytope, where a new point of the body is a cut, and the
// nearest face is the farthest vertex.
#include "geometry/convex/penetration.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/convex/polytope.h"

namespace ifcsdf {

SupportPlane nearest_support_plane(const std::function<glm::dvec3(glm::dvec3)>& support,
                                   double radius, std::span<const glm::dvec3> guesses) {
  IFCSDF_EXPECT(radius > 0 && !guesses.empty());
  constexpr double tie_factor = 1.01;
  constexpr std::size_t max_cuts = 100;
  Polytope polar{Box{glm::dvec3{-1 / radius}, glm::dvec3{1 / radius}}, {}};
  SupportPlane best{guesses[0], infinity};
  for (std::size_t cut = 0; cut < max_cuts; ++cut) {
    if (polar.empty() || polar.planes().size() == Polytope::max_planes) break;
    const glm::dvec3 farthest = *std::ranges::max_element(
        polar.vertices(), {}, [](glm::dvec3 vertex) { return glm::dot(vertex, vertex); });
    if (best.offset <= tie_factor * std::max(radius, 1 / glm::length(farthest))) break;
    const glm::dvec3 normal = cut < guesses.size() ? guesses[cut] : glm::normalize(farthest);
    const glm::dvec3 point = support(normal);
    const double offset = glm::dot(point, normal);
    if (tie_factor * offset < best.offset) best = {normal, offset};
    if (const double length = glm::length(point); length > tolerance::zero_length)
      polar = polar.clipped({point / length, 1 / length});
  }
  return best;
}

}  // namespace ifcsdf

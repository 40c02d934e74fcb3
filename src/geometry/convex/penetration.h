// The nearest point of a convex body's surface to a point within it, by the expanding polytope
// algorithm (van den Bergen, 2001). For a Minkowski difference, that is the penetration depth.
#pragma once

#include <functional>
#include <span>

#include "ifcsdf/box.h"

namespace ifcsdf {

/// A plane that touches the body, and has all of it behind.
struct SupportPlane {
  glm::dvec3 normal;
  double offset;
};

/// The support plane that is nearest to the origin, to about 1 %. `support` gives the body's
/// farthest point along a unit direction, and the body holds a ball of `radius` about the origin.
/// The guesses are tried first, and an earlier one wins a tie.
[[nodiscard]] SupportPlane nearest_support_plane(
    const std::function<glm::dvec3(glm::dvec3)>& support, double radius,
    std::span<const glm::dvec3> guesses);

}  // namespace ifcsdf

// Queries of one boundary in plain doubles: nearest point, box and random points. They work
// in the boundary's local frame unless they say otherwise.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

/// The nearest point within `radius`. It is the slow, obvious twin of the distance kernels.
[[nodiscard]] std::optional<Foot> nearest_point(const Boundary& boundary, glm::dvec3 p,
                                                double radius = infinity);

/// The tight box of the boundary in its placement's parent frame.
[[nodiscard]] Box tight_bounds(const Boundary& boundary, const Placement& placement);

/// Replaces `point` if the boundary has one that lies farther along `direction` than `height`,
/// which it then raises.
void raise_support(const Boundary& boundary, glm::dvec3 direction, double& height,
                   std::optional<glm::dvec3>& point);

/// An area that the patch does not exceed.
[[nodiscard]] double area_bound(const Boundary& boundary, const Patch& patch);

/// Rejection sampling: three uniform numbers from [0, 1) give a point with the chance
/// `area / area_bound`, and such points are uniform over the patch.
[[nodiscard]] std::optional<glm::dvec3> try_sample(const Boundary& boundary, const Patch& patch,
                                                   glm::dvec3 draws);

}  // namespace ifcsdf

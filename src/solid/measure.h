#pragma once

#include "solid/boundary.h"

/// Plain double queries of one boundary, in its own frame unless they say otherwise.
namespace ifcsdf {

struct Foot {
  glm::dvec3 point;
  const Patch* patch;
};

/// The nearest point within `radius`. It is the slow, obvious twin of the distance kernels.
[[nodiscard]] std::optional<Foot> nearest_point(const Boundary& boundary, glm::dvec3 p,
                                                double radius = infinity);

/// The tight box of the boundary in its placement's parent frame.
[[nodiscard]] Box tight_bounds(const Boundary& boundary, const Placement& placement);

[[nodiscard]] double area(const Boundary& boundary);

/// An area that the patch does not exceed.
[[nodiscard]] double area_bound(const Boundary& boundary, const Patch& patch);

/// Three even draws from [0, 1) give a point with the chance `area / area_bound`, spread evenly.
[[nodiscard]] std::optional<glm::dvec3> try_sample(const Boundary& boundary, const Patch& patch,
                                                   glm::dvec3 draws);

}  // namespace ifcsdf

// Prepares profiles for sweeping. A profile is an area in the plane z = 0: an outline, less its
// voids.
#pragma once

#include <optional>

#include "geometry/curves/operations.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// The same area with closed loops, no segments of zero length, and the material to the left of
/// each segment. Each loop keeps its first point. Throws Error if there is no such area.
[[nodiscard]] Profile cleaned(const Profile& profile);

/// Whether the voids of a cleaned profile lie inside its outline, clear of it and of each other.
[[nodiscard]] bool voids_are_apart(const Profile& profile);

/// All of its loops, one after another.
[[nodiscard]] Curve border_of(const Profile& profile);

[[nodiscard]] Profile transformed(Profile profile, const glm::dmat4& affine);

/// The ellipse about the origin with these semi-axes, counter-clockwise from +y.
[[nodiscard]] Curve ellipse_outline(double x, double y);

/// No point of the profile is farther from the origin.
[[nodiscard]] double bounding_radius(const Profile& profile);

/// The inner and the outer radius, if the profile is a disc or a ring about the origin.
[[nodiscard]] std::optional<glm::dvec2> annulus_radii(const Profile& profile);

}  // namespace ifcsdf

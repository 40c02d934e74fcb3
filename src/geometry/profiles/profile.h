// Prepares profiles for sweeping. A profile is an area in the plane z = 0: an outline, less its
// voids.
#pragma once

#include <array>
#include <optional>

#include "geometry/curves/operations.h"
#include "geometry/profiles/overlay.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// What the outline encloses by the even-odd rule, less what each void does. Gaps are closed first.
[[nodiscard]] Overlay area_of(const Profile& profile);

/// The borders of the area to the right of the y axis, and of the mirror image of that to its left.
/// Either may be empty. If they are `folded` and neither is, the first is their union.
[[nodiscard]] std::array<Curve, 2> meridian_areas(const Profile& profile, bool folded);

/// The plane of a curve in space, if it is within `margin` of one that stands square on z = 0.
[[nodiscard]] std::optional<Placement> upright_plane(const Curve& outline, double margin);

/// All of its loops as they are given, one after another.
[[nodiscard]] Curve border_of(const Profile& profile);

[[nodiscard]] Profile transformed(Profile profile, const glm::dmat4& affine);

/// The ellipse about the origin with these semi-axes, counter-clockwise from +y.
[[nodiscard]] Curve ellipse_outline(double x, double y);

/// No point of the profile is farther from the origin.
[[nodiscard]] double bounding_radius(const Profile& profile);

/// The inner and the outer radius, if the profile is a disc or a ring about the origin.
[[nodiscard]] std::optional<glm::dvec2> annulus_radii(const Profile& profile);

}  // namespace ifcsdf

// Sweeps that are built exactly from the simpler ones that Solid offers.
#pragma once

#include <optional>

#include "geometry/sweeps/directrix_sweep.h"
#include "ifcsdf/solid.h"

namespace ifcsdf {

/// A profile swept along a directrix, as a union of extrusions and revolutions. There is none if
/// the profile twists, if the directrix has an ellipse, or if an arc ends in a corner.
[[nodiscard]] std::optional<Solid> exact_directrix_sweep(const Profile& profile,
                                                         const MitredDirectrix& directrix,
                                                         const ReferenceDirection& reference);

/// The same for one profile at several places along a centre line. There is none unless it stands
/// alike at all of them, square to lines and circular arcs. A polygon along a polyline is left to a
/// loft.
[[nodiscard]] std::optional<Solid> exact_sectioned_sweep(const Profile& profile,
                                                         const CentreLine& centre_line,
                                                         const std::vector<SectionPlace>& places,
                                                         double precision);

/// A tapered extrusion as a truncated cone, as poles and pipe reducers are. There is none unless
/// both profiles are discs or rings about the origin, and the offset runs along z.
[[nodiscard]] std::optional<Solid> conical_frustum(std::span<const Profile, 2> profiles,
                                                   glm::dvec3 offset);

/// Tubes around a drawing of lines and circular arcs. Drawings double back and jump, where one tube
/// would grow a spike or bridge the gap, so a new tube starts there.
[[nodiscard]] Solid tubes_along(const Curve& curve, double radius, double precision);

}  // namespace ifcsdf

#pragma once

#include "ifcsdf/curve.h"

namespace ifcsdf {

/// Of unit length.
[[nodiscard]] inline glm::dvec3 tangent(const Segment& segment, double t) {
  return glm::normalize(segment.derivative(t));
}

/// The same area with closed loops, no segments of zero length, and the material to the left of
/// each segment. Each loop keeps its first point. Throws Error if there is no such area.
[[nodiscard]] Profile cleaned(const Profile& profile);

/// Whether the voids of a cleaned profile lie inside its outline, clear of it and of each other.
[[nodiscard]] bool voids_are_apart(const Profile& profile);

/// All of its loops, one after another.
[[nodiscard]] Curve border_of(const Profile& profile);

/// The curve without segments of zero length, and with each one starting where the last one ended:
/// small gaps are pulled shut, and others get a line.
[[nodiscard]] Curve joined(const Curve& curve, bool close);

}  // namespace ifcsdf

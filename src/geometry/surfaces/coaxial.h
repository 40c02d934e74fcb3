// Surfaces that turn about one axis, as a pipe and its sleeve do, are as far apart as their
// meridians. That settles at once what would otherwise tie all the way round.
#pragma once

#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// A range that holds the signed distance of every point of a curved face from a curved surface.
/// It is tight if they are coaxial, and is all numbers if either is not rigid. `to_surface` takes
/// the face to the surface's parent frame, and keeps lengths.
[[nodiscard]] Interval distance_range(const Face& face, const Affine& to_surface,
                                      const Surface& surface);

}  // namespace ifcsdf

// Finds the space that each point is in. Spaces may nest: rooms in a flat, and flats in a gross
// area.
#pragma once

#include "ifcsdf/scene.h"

namespace ifcsdf::ifc {

/// Of the spaces within `tolerance`, a point gets the one that it is deepest in, but never one that
/// encloses another of them.
[[nodiscard]] std::vector<Label> innermost_spaces(const Scene& spaces, Vectors points,
                                                  double tolerance);

}  // namespace ifcsdf::ifc

// Joins the open surfaces of several solids, as when a file spreads one shell over several items.
#pragma once

#include <optional>

#include "ifcsdf/solid.h"

namespace ifcsdf {

/// The union of the solids, with all their shells that have open edges made into one mesh. None
/// unless that encloses more than they do apart. Faces keep their looks.
[[nodiscard]] std::optional<Solid> union_with_joined_shells(std::span<const Solid> solids,
                                                            double precision);

}  // namespace ifcsdf

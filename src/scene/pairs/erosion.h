// A quick proof that two parts overlap by little or nothing, which spares the search for the
// deepest point where that is slowest: between round faces that are flush.
#pragma once

#include "scene/pairs/facet_pairs.h"

namespace ifcsdf {

/// True only if no point of either part lies deeper than `depth` within the other. It mostly is if
/// all fall short of that by the share `margin`. Its work grows as that shrinks.
[[nodiscard]] bool is_shallower_than(const FacetPairs& pairs, double depth, double margin);

}  // namespace ifcsdf

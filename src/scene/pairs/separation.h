// A short translation that parts two elements.
#pragma once

#include "scene/pairs/part_pair.h"

namespace ifcsdf {

/// After it, no point of either lies 0.1 mm deep in the other, and their surfaces do not cross.
/// `overlap` is their distance, with its points from the index's origin.
[[nodiscard]] glm::dvec3 separating_translation(std::span<const Instance> a,
                                                std::span<const Instance> b,
                                                const Proximity& overlap, FacetTrees& trees);

}  // namespace ifcsdf

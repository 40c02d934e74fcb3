// A frame repeats its joints. Pairs of elements that have the same parts in the same relative
// placements are congruent, so only the first of them need be searched.
#pragma once

#include "ifcsdf/pairs.h"
#include "scene/pairs/part_pair.h"

namespace ifcsdf {

/// For each run, the index of the first that is congruent to it, to about 0.1 µm.
[[nodiscard]] std::vector<std::size_t> first_congruent(
    const SceneIndex& index, std::span<const std::span<const PartPair>> runs);

/// The same clash, of a congruent pair.
[[nodiscard]] Clash carried_over(const SceneIndex& index, Clash clash, const PartPair& to);

}  // namespace ifcsdf

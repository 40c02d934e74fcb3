// Decides whether two elements are listed, and as what.
#pragma once

#include "scene/index/scene_index.h"
#include "scene/pairs/part_pair.h"

namespace ifcsdf {

/// Of a run of pairs of parts. It has no relation yet, and its points are from the index's origin.
[[nodiscard]] std::optional<Clash> classify_pair(const SceneIndex& index,
                                                 std::span<const PartPair> pairs,
                                                 const ClashOptions& options);

}  // namespace ifcsdf

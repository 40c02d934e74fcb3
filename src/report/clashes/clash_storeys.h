// The storey that a clash lies in, whichever its elements belong to.
#pragma once

#include <span>

#include "ifcsdf/model.h"

namespace ifcsdf::report {

/// For each clash, with its label as its name. Nothing if the scene's files have no storeys. What
/// lies under every storey goes with the lowest.
[[nodiscard]] std::vector<std::optional<Storey>> storeys_of_clashes(const Scene& scene,
                                                                    std::span<const Clash> clashes);

}  // namespace ifcsdf::report

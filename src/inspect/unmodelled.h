// Finds the things in a scan that the model lacks, by Euclidean clustering of the surfels that no
// element explains.
#pragma once

#include "inspect/analysis.h"

namespace ifcsdf {

/// The analysis' owners and surfaces must be set.
[[nodiscard]] std::vector<Unmodelled> find_unmodelled(const Scene& scene,
                                                      const ReportOptions& options,
                                                      const Analysis& analysis);

}  // namespace ifcsdf

// From each element's best account to its condition, and the reason for that.
#pragma once

#include "inspect/analysis.h"
#include "inspect/competition.h"

namespace ifcsdf {

/// Fills in the analysis' surfaces, and its elements, whose tolerances must be set. The outcomes
/// are those of the analysis' surfels, as they lie now.
void judge(const ScanContext& context, const ReportOptions& options, std::vector<Outcome> outcomes,
           Analysis& analysis);

/// Format 1 stored no places. An element that has such points is in place if 95 % of all its points
/// are within the tolerance, as it was in the release that stored them.
void judge_unplaced(const Scene& scene, const ReportOptions& options, const ReportState& state,
                    Analysis& analysis);

}  // namespace ifcsdf

// Judges elements by points that are too far apart to show surfaces, such as a total station's, or
// whose places a report no longer knows. Clutter cannot then be told from an element. So every
// point counts for its nearest element, which is in place if 95 % of them are within the tolerance.
#pragma once

#include "inspect/analysis.h"

namespace ifcsdf {

/// Fills in what `inspect_elements` would.
void inspect_by_points(const Scene& scene, const ReportOptions& options, const ReportState& state,
                       const Visibility& visibility, Analysis& analysis);

}  // namespace ifcsdf

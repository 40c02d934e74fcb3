// From conditions to what a reader acts on: defects, and the share that is built.
#pragma once

#include "inspect/analysis.h"
#include "inspect/earlier_report.h"

namespace ifcsdf {

/// Groups the elements that need attention by their cause. `shared` is a motion of the whole scan
/// that is left in their figures.
void find_defects(const Scene& scene, const std::optional<Motion>& shared, Analysis& analysis);

void sum_up_progress(const Scene& scene, Analysis& analysis);

/// Marks the defects that are new, and lists the elements that are resolved.
void compare_defects(const Scene& scene, const EarlierReport& earlier, Analysis& analysis);

}  // namespace ifcsdf

// An inspection in the plain words that the page, the BCF file and the command share. North is +y
// and east is +x. All of it is plain text, with names as the model has them: escape it for its
// place.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ifcsdf/report.h"

namespace ifcsdf::report {

/// "Column A2 stands 30 mm east", with no full stop.
[[nodiscard]] std::string describe_finding(const Element& element, const AsBuilt& built);

/// The same for all the elements of a defect.
[[nodiscard]] std::string describe_defect(const Report& report, const Defect& defect);

/// Whole sentences on its first element, and on the evidence for that one's condition.
[[nodiscard]] std::string defect_details(const Report& report, const Defect& defect);

/// Whole sentences, in the order that a report opens with: the state of the scan, the share that is
/// built, the conditions, and if there is an earlier report, the changes.
[[nodiscard]] std::vector<std::string> opening(const Report& report);

}  // namespace ifcsdf::report

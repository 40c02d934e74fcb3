// An inspection in the plain words that the page, the BCF file and the command share. North is +y
// and east is +x. All of it is plain text, with names as the model has them: escape it for its
// place.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ifcsdf/element.h"
#include "ifcsdf/inspection.h"

namespace ifcsdf::report {

/// The elements that need action: the missing, and then the displaced and the deformed by how many
/// tolerances they are off.
[[nodiscard]] std::vector<std::int32_t> worst_first(const Inspection& inspection);

/// At most `count` places in `worst_first`, rising. Missing elements get no more than half of them
/// while others wait, since a building that is half built would have room for nothing else.
[[nodiscard]] std::vector<std::size_t> worst_few(const Inspection& inspection, std::size_t count);

/// "Column A2 stands 30 mm east", with no full stop.
[[nodiscard]] std::string describe_finding(const Element& element, const AsBuilt& built);

/// Whole sentences on what the element is, and on the evidence for its finding.
[[nodiscard]] std::string finding_details(const Element& element, const AsBuilt& built);

/// One or two whole sentences on all elements.
[[nodiscard]] std::string conclusion(const Inspection& inspection);

}  // namespace ifcsdf::report

// A report's findings as topics for a BCF file.
#pragma once

#include "ifcsdf/report.h"
#include "report/bcf.h"

namespace ifcsdf::report {

/// One for each finding, in the order and with the numbers that they have on the page.
[[nodiscard]] std::vector<Topic> topics_of(const Report& report);

}  // namespace ifcsdf::report

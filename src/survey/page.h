// The report as a web page that needs no other file.
#pragma once

#include <string>

#include "survey/report_state.h"

namespace ifcsdf::survey {

/// The report as one HTML page: page.html with its {{placeholders}} filled.
[[nodiscard]] std::string page(const Report& report, const ReportState& state);

}  // namespace ifcsdf::survey

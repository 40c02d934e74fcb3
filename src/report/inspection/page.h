// The report as a web page that needs no other file.
#pragma once

#include <string>

#include "inspect/report_state.h"

namespace ifcsdf::survey {

/// page.html with its {{placeholders}} filled, in the frame that all pages share.
[[nodiscard]] std::string page(const Report& report, const ReportState& state);

}  // namespace ifcsdf::survey

// The report as a web page that needs no other file.
#pragma once

#include <string>

#include "ifcsdf/report.h"

namespace ifcsdf::report {

/// page.html with its {{placeholders}} filled, in the frame that all pages share.
[[nodiscard]] std::string page(const Report& report);

}  // namespace ifcsdf::report

// The web page of a list of clashes.
#pragma once

#include "ifcsdf/clash_report.h"

namespace ifcsdf::report {

[[nodiscard]] std::string clash_page(const Scene& scene, std::span<const Clash> clashes,
                                     const ClashReportOptions& options);

}  // namespace ifcsdf::report

// The formats of a list of clashes, and the choice between them.
#pragma once

#include "ifcsdf/clash_report.h"

namespace ifcsdf::report {

/// The bytes in the format that the path's extension names, or CSV if it has none. Throws Error.
[[nodiscard]] std::string format_clashes(const Scene& scene, std::span<const Clash> clashes,
                                         const std::filesystem::path& path,
                                         const ClashReportOptions& options);

}  // namespace ifcsdf::report

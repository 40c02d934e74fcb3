// What the formats of a report share, and the choice between them.
#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <string_view>

#include "ifcsdf/report.h"

namespace ifcsdf::report {

inline constexpr std::array conditions{Condition::in_place, Condition::displaced,
                                       Condition::deformed, Condition::missing,
                                       Condition::not_seen};

[[nodiscard]] inline std::size_t count_verdicts(std::span<const Finding> findings,
                                                Verdict verdict) {
  return std::count_if(findings.begin(), findings.end(),
                       [&](const Finding& finding) { return finding.verdict == verdict; });
}

/// The bytes of a report in the format that the path's extension names. Throws Error.
[[nodiscard]] std::string format_report(const Report& report, const std::filesystem::path& path);

}  // namespace ifcsdf::report

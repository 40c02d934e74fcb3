// The formats that a report of any kind is written in.
#pragma once

#include <string_view>

namespace ifcsdf::report {

inline constexpr std::string_view report_extensions = ".html, .htm, .json, .csv, .bcf";

}  // namespace ifcsdf::report

// Reads back the JSON of a report, within limits of size and nesting.
#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <span>
#include <string>
#include <string_view>

namespace ifcsdf {

/// Keeps only the members with one of those keys. Throws Error, which begins with `name`, for
/// anything but JSON of at most 512 MiB that nests at most 8 deep.
[[nodiscard]] nlohmann::json parse_report_json(std::string_view text, const std::string& name,
                                               std::span<const std::string_view> keys);

/// It stops just past that size. Throws Error.
[[nodiscard]] std::string read_report_text(const std::filesystem::path& path);

}  // namespace ifcsdf

// Reads the conditions in a report's JSON, to tell what has changed since.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "ifcsdf/inspection.h"

namespace ifcsdf {

struct EarlierElement {
  Condition condition;
  glm::dvec3 shift;
};

/// By GlobalId. Those that share one are in the order of their scene.
using EarlierReport = std::multimap<std::string, EarlierElement>;

/// Throws Error, which begins with `name`, for anything but a report of at most 512 MiB that nests
/// at most 8 deep.
[[nodiscard]] EarlierReport parse_earlier_report(std::string_view text, const std::string& name);

[[nodiscard]] EarlierReport read_earlier_report(const std::filesystem::path& path);

}  // namespace ifcsdf

// Makes a ZIP archive in memory.
#pragma once

#include <ctime>
#include <string>
#include <vector>

namespace ifcsdf::report {

/// Names and contents. A name that ends in a slash is a directory.
using ArchiveFiles = std::vector<std::pair<std::string, std::string>>;

/// Nothing is compressed. Every entry has that time.
[[nodiscard]] std::string zip_archive_of(const ArchiveFiles& files, const std::tm& time);

}  // namespace ifcsdf::report

#pragma once

#include <string>
#include <vector>

namespace ifcsdf::test {

/// The bytes of a ZIP archive of these names and contents.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& members);

/// The same for one member with no long repeats, packed by method 9.
std::string zipped_with_deflate64(const std::string& name, const std::string& content);

/// The bytes of a gzip file with one member.
std::string gzipped(const std::string& content);

}  // namespace ifcsdf::test

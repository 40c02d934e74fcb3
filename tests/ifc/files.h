#pragma once

#include <string>
#include <vector>

namespace ifcsdf::test {

/// The bytes of a ZIP archive of these names and contents.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& members);

}  // namespace ifcsdf::test

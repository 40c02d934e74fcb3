// Tells whether writing one file would destroy another.
#pragma once

#include <filesystem>

namespace ifcsdf::points {

/// Whether two paths lead to one regular file, or will once it is written.
[[nodiscard]] bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace ifcsdf::points

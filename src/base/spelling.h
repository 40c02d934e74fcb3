// Finds what a mistyped word may have meant.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ifcsdf {

/// At most `count` of the candidates, the likeliest first: by the fewest edits that make `wanted` a
/// part of one, in any letter case, and then by their length.
[[nodiscard]] std::vector<std::string> nearest_spellings(std::string_view wanted,
                                                         std::vector<std::string> candidates,
                                                         std::size_t count);

}  // namespace ifcsdf

// The start of an .npy file, for each writer of arrays.
#pragma once

#include <string>
#include <string_view>

namespace ifcsdf {

inline constexpr std::string_view npy_signature = "\x93NUMPY";

/// All of an .npy file before its data. `type` and `shape` are in Python's syntax.
[[nodiscard]] std::string npy_header(std::string_view type, std::string_view shape);

}  // namespace ifcsdf

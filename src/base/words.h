// Splitting and joining text, and the pieces that messages are made of.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace ifcsdf {

/// Without spaces, tabs and no-break spaces at its ends.
[[nodiscard]] std::string_view stripped(std::string_view text);

/// The pieces between any of the `marks`, less the empty ones.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, std::string_view marks);

[[nodiscard]] std::string joined(const std::vector<std::string>& words, std::string_view glue);

/// A piece of a file for a message: in quotes, and cut short if it is long.
[[nodiscard]] std::string excerpt(std::string_view text);

/// "12,000"
[[nodiscard]] std::string grouped(std::uint64_t count);

/// "1 point", "12,000 points", "2 clashes".
[[nodiscard]] std::string counted(std::uint64_t count, std::string_view noun);

/// "a, b, c", or of many "a, b, c and 24 more".
[[nodiscard]] std::string first_few(std::vector<std::string> names);

/// With its dot, in lower case.
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

/// The same, but throws Error unless it is one of those, which are listed as in ".obj, .stl".
[[nodiscard]] std::string checked_extension(const std::filesystem::path& path,
                                            std::string_view extensions);

}  // namespace ifcsdf

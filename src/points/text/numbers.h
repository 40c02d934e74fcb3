// Numbers to text and back, whatever the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "points/scalar.h"

namespace ifcsdf::points {

/// A number as programs write it, "nan" and "inf" included, in any locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

/// A number as people write it, in the form that programs do: `decimal` becomes a point, digits
/// lose their grouping in threes, and a typographic minus becomes a hyphen. Empty if it is none.
[[nodiscard]] std::string normalised_number(std::string_view text, char decimal);

/// Digits alone.
[[nodiscard]] std::optional<std::uint64_t> parse_count(std::string_view text);

/// Stores a number as a `type`, with all 64 bits of an integer. False if it is none of that type.
[[nodiscard]] bool parse_as(ScalarType type, char* at, std::string_view text);

/// #N/A, #DIV/0!, #NAME? and the like.
[[nodiscard]] bool is_spreadsheet_error(std::string_view text);

/// Whether the text is a usual way to say "no value": nothing, NA, null or a spreadsheet's error.
[[nodiscard]] bool is_missing_value(std::string_view text);

/// With six decimals.
void append_length(std::string& to, double value);

/// With six decimals, or as many more as it takes to lose nothing.
void append_coordinate(std::string& to, double value);

/// The stored value, in the fewest digits that read back as the same.
void append_stored(std::string& to, ScalarType type, const char* at);

}  // namespace ifcsdf::points

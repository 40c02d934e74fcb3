// Splits rows of delimited text into cells, and writes cells. Quoting follows RFC 4180, for any
// separator.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ifcsdf::points {

/// As a separator: any run of spaces and tabs.
inline constexpr char blanks = ' ';

/// The cells of a row, trimmed, and without the empty ones at its end. Quoted cells lose their
/// outer quotes; quotes inside them stay doubled.
void split_cells(std::string_view row, char separator, std::vector<std::string_view>& cells);

/// Where the first row of `text` ends: at the first '\n' outside a quoted cell, or at npos.
[[nodiscard]] std::size_t row_end(std::string_view text, char separator);

/// Whether a row is a comment: it starts with #, // or %.
[[nodiscard]] bool is_comment(std::string_view row);

/// Appends text as one cell, quoted if it must be. What a spreadsheet would take for a formula
/// gains an apostrophe in front, and control characters but tab and line end become "?".
void append_cell(std::string& to, std::string_view text, char separator = ',');

}  // namespace ifcsdf::points

#include "points/text/csv.h"

#include <algorithm>

#include "base/words.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_blank(char c) { return c == ' ' || c == '\t'; }

bool separates(char c, char separator) {
  return c == separator || (separator == blanks && c == '\t');
}

/// The quote that closes the one at `open`, or npos.
std::size_t closing_quote(std::string_view text, std::size_t open) {
  std::size_t at = text.find('"', open + 1);
  while (at != npos && at + 1 < text.size() && text[at + 1] == '"') at = text.find('"', at + 2);
  return at;
}

bool starts_formula(std::string_view text) {
  text = stripped(text);
  return text.size() > 1 && std::string_view{"=+-@"}.find(text[0]) != npos && !parse_number(text);
}

}  // namespace

void split_cells(std::string_view row, char separator, std::vector<std::string_view>& cells) {
  cells.clear();
  for (std::size_t at = 0; at < row.size(); ++at) {
    while (at < row.size() && is_blank(row[at]) && (separator != '\t' || row[at] == ' ')) ++at;
    const std::size_t first = at;
    const std::size_t close = at < row.size() && row[at] == '"' ? closing_quote(row, at) : npos;
    if (close != npos) at = close;
    while (at < row.size() && !separates(row[at], separator)) ++at;
    std::string_view cell = stripped(row.substr(first, at - first));
    if (close != npos && cell.size() == close + 1 - first) cell = cell.substr(1, cell.size() - 2);
    cells.push_back(cell);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::size_t row_end(std::string_view text, char separator) {
  const std::size_t line_end = text.find('\n');
  const std::string_view line = text.substr(0, line_end);
  if (line.find('"') == npos || is_comment(line)) return line_end;
  bool at_cell_start = true;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\n') return at;
    if (text[at] == '"' && at_cell_start) {
      at = closing_quote(text, at);
      if (at == npos) break;
    }
    at_cell_start = separates(text[at], separator) || (at_cell_start && is_blank(text[at]));
  }
  return npos;
}

bool is_comment(std::string_view row) {
  row = stripped(row);
  if (row.starts_with('#')) {
    return !is_spreadsheet_error(row.substr(0, row.find_first_of(",;| \t")));
  }
  return row.starts_with("//") || row.starts_with('%');
}

void append_cell(std::string& to, std::string_view text, char separator) {
  const bool quoted = std::any_of(text.begin(), text.end(), [&](char c) {
    return c == separator || std::string_view{"\",;\t\n"}.find(c) != npos;
  });
  if (quoted) to += '"';
  if (starts_formula(text)) to += '\'';
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const bool upper_control = byte == 0xc2 && i + 1 < text.size() && (text[i + 1] & 0xe0) == 0x80;
    const bool control =
        upper_control || (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f;
    to += control ? '?' : text[i];
    if (byte == '"') to += '"';
    if (upper_control) ++i;
  }
  if (quoted) to += '"';
}

}  // namespace ifcsdf::points

#include "points/text/value_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "points/text/csv.h"
#include "points/text/decoder.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

struct TableLine {
  std::uint64_t number;
  std::vector<std::string_view> cells;
};

/// The whole file as UTF-8.
std::string table_text(Input& input, const std::function<void(const std::string&)>& warn) {
  constexpr std::size_t max_size = std::size_t{1} << 28;
  TextDecoder decoder{input};
  std::string text;
  while (decoder.append(text, std::size_t{1} << 16)) {
    if (text.size() > max_size) input.fail("it is past the limit of 256 MiB for a table of values");
  }
  if (text.find('\0') != std::string::npos) input.fail("it is not text; save it as CSV");
  const std::size_t valid = utf8_prefix_size(text);
  if (valid == text.size()) return text;
  warn(fmt::format("{}: line {} is not UTF-8, so the file is read as Latin-1", input.name(),
                   1 + std::count(text.data(), text.data() + valid, '\n')));
  std::string converted;
  for (const char byte : text) append_utf8(converted, static_cast<unsigned char>(byte));
  return converted;
}

/// The rows that are neither empty nor comments.
std::vector<TableLine> table_lines(std::string_view text, char separator, const Input& input) {
  std::vector<TableLine> lines;
  for (std::uint64_t number = 1; !text.empty();) {
    const std::size_t end = row_end(text, separator);
    if (end == std::string_view::npos)
      input.fail(fmt::format("line {}: a quote is never closed", number));
    std::string_view row = text.substr(0, end);
    if (row.starts_with(utf8_mark)) row.remove_prefix(utf8_mark.size());
    TableLine line{number, {}};
    if (!is_comment(row) && row != "\x1a") split_cells(row, separator, line.cells);
    for (std::string_view& cell : line.cells) cell = stripped(cell);
    if (!line.cells.empty()) lines.push_back(std::move(line));
    number += 1 + std::count(row.begin(), row.end(), '\n');
    text.remove_prefix(end + 1);
  }
  return lines;
}

/// The separator that sets off an id and another cell in the most lines.
char table_separator(std::string_view text, const std::unordered_set<std::string_view>& ids) {
  const std::vector<std::string_view> lines = split(text, "\n");
  std::vector<std::string_view> cells;
  char best = ',';
  std::ptrdiff_t most = 0;
  for (const char separator : {'\t', ';', '|', ',', blanks}) {
    const auto count = std::ranges::count_if(lines, [&](std::string_view line) {
      split_cells(line, separator, cells);
      return cells.size() > 1 && std::ranges::any_of(cells, [&](std::string_view cell) {
               return ids.contains(stripped(cell));
             });
    });
    if (count <= most) continue;
    best = separator;
    most = count;
  }
  return best;
}

bool looks_like_global_id(std::string_view text) {
  return text.size() == 22 && text[0] >= '0' && text[0] <= '3';
}

/// The text of a cell, with single quotes for doubled ones. It is empty past the line's end.
std::string cell_text(const TableLine& line, std::size_t column) {
  const std::string_view cell = column < line.cells.size() ? line.cells[column] : "";
  std::string text;
  for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1)
    text += cell[i];
  return text;
}

}  // namespace

ValueTable read_value_table(Input& input, const std::unordered_set<std::string_view>& ids,
                            const std::function<void(const std::string&)>& warn) {
  const std::string text = table_text(input, warn);
  const char separator = table_separator(text, ids);
  const std::vector<TableLine> lines = table_lines(text, separator, input);
  if (lines.empty()) input.fail("it has no rows");
  const auto is_id = [&](std::string_view cell) { return ids.contains(cell); };
  const auto first = std::ranges::find_if(
      lines, [&](const TableLine& line) { return std::ranges::any_of(line.cells, is_id); });
  if (first == lines.end()) {
    input.fail(fmt::format("no row holds the GlobalId of an element; line {} starts with {}",
                           lines.back().number, excerpt(lines.back().cells[0])));
  }

  // Columns that are empty throughout may stand before the two.
  std::size_t left = first->cells.size();
  for (auto line = first; line != lines.end(); ++line) {
    const auto filled = std::ranges::find_if_not(line->cells, &std::string_view::empty);
    left = std::min<std::size_t>(left, filled - line->cells.begin());
  }
  const bool is_id_first = is_id(first->cells[left]);
  const std::size_t id_column = is_id_first ? left : left + 1;
  const std::size_t value_column = is_id_first ? left + 1 : left;

  ValueTable table;
  const TableLine* header = nullptr;
  for (auto line = lines.begin(); line != first; ++line) {
    if (line->cells.size() == left + 2 && !line->cells[id_column].empty() &&
        !looks_like_global_id(line->cells[id_column]) && !parse_number(line->cells[value_column])) {
      header = &*line;
      table.title = cell_text(*line, value_column);
    }
  }
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const std::string id = cell_text(*line, id_column);
    const bool is_title =
        line < first && line->cells.size() != left + 2 && !looks_like_global_id(id);
    if (is_title || (header != nullptr && line->cells == header->cells)) continue;
    if (line->cells.size() > left + 2) {
      input.fail(
          fmt::format("line {}: it has {} cells, but only a GlobalId and one value are wanted{}",
                      line->number, line->cells.size() - left,
                      separator == ',' ? "; a decimal comma, or one in text, needs quotes" : ""));
    }
    table.rows.push_back({line->number, id, cell_text(*line, value_column)});
  }
  return table;
}

}  // namespace ifcsdf::points

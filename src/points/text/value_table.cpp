#include "points/text/value_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "base/text.h"
#include "base/unicode.h"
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
  return canonical_text(text);
}

/// Where a table's cells stand. Columns that are empty throughout may come first.
struct TableShape {
  std::size_t left;   ///< The first column that holds anything.
  std::size_t width;  ///< Of the widest row with a value, with the empty columns.
  std::size_t id_column;
  const TableLine* header = nullptr;
};

/// `first` is the first line that holds an id, in `id_column`.
TableShape shape_of(std::span<const TableLine> lines, std::size_t first, std::size_t id_column,
                    std::string_view wanted_column) {
  TableShape shape{id_column, 0, id_column};
  for (const TableLine& line : lines.subspan(first)) {
    const auto filled = std::ranges::find_if_not(line.cells, &std::string_view::empty);
    shape.left = std::min<std::size_t>(shape.left, filled - line.cells.begin());
    shape.width = std::max(shape.width, line.cells.size());
  }
  // The header is a line above, with a word over the ids and a word beside it. So may be a title,
  // which is narrower, or a row with a remark for its id, which has values where a header has
  // names.
  const auto is_word = [](std::string_view cell) { return !cell.empty() && !parse_number(cell); };
  const auto is_wanted = [&](std::string_view cell) {
    return is_word(cell) && equal_ignoring_case(cell, wanted_column);
  };
  std::tuple<bool, std::size_t, std::ptrdiff_t> best_rank;
  for (const TableLine& line : lines.first(first)) {
    const std::string over_ids = cell_text(line, id_column);
    if (over_ids.empty() || looks_like_global_id(over_ids)) continue;
    const std::ptrdiff_t words = std::ranges::count_if(line.cells, is_word);
    if (words < 2 && line.cells.size() <= shape.left + 2) continue;
    const std::tuple rank{std::ranges::any_of(line.cells, is_wanted), line.cells.size(), words};
    if (rank < best_rank) continue;
    best_rank = rank;
    shape.header = &line;
  }
  return shape;
}

std::string column_list(const TableShape& shape) {
  std::vector<std::string> names;
  for (std::size_t i = shape.left; shape.header != nullptr && i < shape.header->cells.size(); ++i) {
    if (i != shape.id_column) names.push_back(excerpt(cell_text(*shape.header, i)));
  }
  if (names.empty()) return fmt::format("it has no header, and {} columns", shape.width);
  return "its columns are " + abridged(joined(names, ", "), 1000);
}

/// A header that is spelled just so comes before one in another letter case, and both before a
/// number.
std::size_t column_named(const TableShape& shape, std::string_view column, const Input& input) {
  const std::string wanted = canonical_text(column);
  for (const bool is_exact : {true, false}) {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; shape.header != nullptr && i < shape.header->cells.size(); ++i) {
      const std::string name = cell_text(*shape.header, i);
      if (is_exact ? name == wanted : equal_ignoring_case(name, wanted)) found.push_back(i);
    }
    if (found.size() == 1) return found[0];
    if (found.empty()) continue;
    input.fail(fmt::format("line {}: columns {} and {} are both called {}; give a number",
                           shape.header->number, found[0] + 1, found[1] + 1, excerpt(column)));
  }
  const std::uint64_t number = parse_count(wanted).value_or(0);
  if (number == 0 || number > shape.width)
    input.fail(fmt::format("no column with values is {}; {}", excerpt(column), column_list(shape)));
  return number - 1;
}

}  // namespace

ValueTable read_value_table(Input& input, const std::unordered_set<std::string_view>& ids,
                            std::string_view column,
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

  const TableShape shape =
      shape_of(lines, first - lines.begin(),
               std::ranges::find_if(first->cells, is_id) - first->cells.begin(), column);
  const std::size_t header_width = shape.header != nullptr ? shape.header->cells.size() : 0;
  if (column.empty() && std::min(header_width, shape.width) > shape.left + 2) {
    input.fail(fmt::format("line {}: {}; name one with --colour-column", shape.header->number,
                           column_list(shape)));
  }
  const std::size_t value_column = !column.empty() ? column_named(shape, column, input)
                                   : shape.id_column == shape.left ? shape.left + 1
                                                                   : shape.left;
  const std::size_t most_cells = column.empty()      ? shape.left + 2
                                 : header_width != 0 ? header_width
                                                     : shape.width;
  ValueTable table;
  if (shape.header != nullptr) table.title = cell_text(*shape.header, value_column);
  for (auto line = lines.begin(); line != lines.end(); ++line) {
    const std::string id = cell_text(*line, shape.id_column);
    const bool is_title =
        line < first && line->cells.size() != most_cells && !looks_like_global_id(id);
    if (is_title || (shape.header != nullptr && line->cells == shape.header->cells)) continue;
    if (line->cells.size() > most_cells) {
      input.fail(fmt::format(
          "line {}: it has {} cells, but {}{}", line->number, line->cells.size() - shape.left,
          header_width != 0
              ? fmt::format("the header has {}", header_width - shape.left)
              : "only a GlobalId and one value are wanted, unless --colour-column gives a number",
          separator == ',' ? "; a decimal comma, or one in text, needs quotes" : ""));
    }
    table.rows.push_back({line->number, id, cell_text(*line, value_column)});
  }
  return table;
}

}  // namespace ifcsdf::points

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assert.h"
#include "base/unicode.h"
#include "base/words.h"
#include "points/blocks.h"
#include "points/column_names.h"
#include "points/text/csv.h"
#include "points/text/decoder.h"
#include "points/text/dialect.h"
#include "points/text/numbers.h"
#include "points/text/text.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t sample_size = std::size_t{1} << 18;
constexpr std::size_t max_row_size = std::size_t{1} << 20;

/// Finds where rows end on one thread, since a quote may hide a line end, and then parses the rows
/// in parallel.
class TextReader final : public Reader {
 public:
  TextReader(Input input, const ReadOptions& options)
      : Reader{std::move(input), options}, decoder_{input_} {
    while (pending_.size() < sample_size && decoder_.append(pending_, sample_size)) {
    }
    const std::size_t last_end = pending_.rfind('\n');
    const std::size_t whole_lines = last_end == std::string::npos ? pending_.size() : last_end + 1;
    dialect_ = find_dialect(std::string_view{pending_}.substr(0, whole_lines), input_, options_);
    describe_attributes();
    if (!layout_.attributes.empty()) {
      warn_if_not_utf8(std::string_view{pending_}.substr(0, whole_lines));
    }
    line_ += std::count(pending_.data(), pending_.data() + dialect_.start, '\n');
    pending_.erase(0, dialect_.start);
  }

  bool read_rows(Chunk& chunk) override {
    find_rows(chunk.text);
    chunk.positions.resize(rows_.size());
    chunk.directions.resize(layout_.rows == RowKind::rays ? rows_.size() : 0);
    chunk.records.assign(rows_.size() * layout_.record_size, '\0');
    for_each_block(rows_.size(), [&](std::size_t first, std::size_t last) {
      std::vector<std::string_view> cells;
      for (std::size_t row = first; row < last; ++row) parse_row(chunk, row, cells);
    });
    if (rows_.empty()) check_block_count();
    return !rows_.empty();
  }

 private:
  struct Row {
    TextSpan place;
    std::uint64_t line;
  };

  /// The rows under one count line of a PTS file.
  struct Block {
    std::uint64_t line;
    std::uint64_t claimed;
    std::uint64_t found;
  };

  [[noreturn]] void fail(std::uint64_t line, std::string_view cause) const {
    input_.fail(fmt::format("line {}: {}", line, cause));
  }

  void describe_attributes() {
    layout_.unit = unit_in(dialect_.columns[dialect_.coordinates[0]].name);
    for (std::size_t i = 0; i < dialect_.columns.size(); ++i) {
      if (std::count(dialect_.coordinates.begin(), dialect_.coordinates.end(), i) != 0) continue;
      const TextDialect::Column& column = dialect_.columns[i];
      const std::string key = name_key(column.name);
      const bool colour = column.bytes && (key == "red" || key == "green" || key == "blue");
      layout_.attributes.push_back({.name = column.name,
                                    .type = colour ? ScalarType::u8 : ScalarType::f64,
                                    .offset = layout_.record_size,
                                    .storage = column.numeric ? Attribute::Storage::numeric_text
                                                              : Attribute::Storage::text});
      layout_.record_size += sizeof(TextSpan);
      attribute_columns_.push_back(i);
    }
  }

  /// Fills `text` with the next rows, and `rows_` with their places.
  void find_rows(std::string& text) {
    const std::size_t most = next_rows_of_text();
    text = pending_;
    rows_.clear();
    std::size_t at = 0;
    while (rows_.size() < most && (at < options_.chunk_bytes() || rows_.empty())) {
      const std::string_view rest = std::string_view{text}.substr(at, max_row_size);
      const std::size_t end = row_end(rest, dialect_.separator);
      if (end == std::string_view::npos) {
        if (rest.size() == max_row_size) {
          fail(line_, "a row or a quote runs past the limit of 1 MiB");
        }
        const bool row_open = !rest.empty();
        if (rows_.empty()) text.erase(0, std::exchange(at, 0));
        if (decoder_.append(text, sample_size)) continue;
        if (row_open) fail(line_, "a quote is never closed");
        break;
      }
      const std::string_view row = rest.substr(0, end);
      if (holds_values(row)) {
        rows_.push_back({{static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(end)}, line_});
        if (block_) ++block_->found;
      }
      line_ += row.find('\n') == std::string_view::npos
                   ? 1
                   : 1 + std::count(row.begin(), row.end(), '\n');
      at += end + 1;
    }
    pending_.assign(text, at);
  }

  [[nodiscard]] std::size_t next_rows_of_text() const {
    return layout_.record_size == 0 ? most_rows() : next_rows(UINT64_MAX);
  }

  /// False for empty rows, comments, counts, and the header again where files were joined.
  bool holds_values(std::string_view row) {
    if (dialect_.has_count_lines) {
      if (const auto count = parse_count(stripped(row))) {
        check_block_count();
        block_ = Block{line_, *count, 0};
        return false;
      }
    }
    if (!row.empty() && ((row[0] >= '0' && row[0] <= '9') || row[0] == '-')) return true;
    if (row.starts_with(utf8_mark)) row.remove_prefix(utf8_mark.size());
    if (row == dialect_.header) return false;
    if (is_comment(row)) warn_if_row_like(row);
    return row.find_first_not_of(" \t,;|\"\x1a") != std::string_view::npos && !is_comment(row);
  }

  /// A first column of names such as #12 would otherwise lose its rows in silence.
  void warn_if_row_like(std::string_view comment) {
    std::vector<std::string_view> cells;
    split_cells(comment, dialect_.separator, cells);
    const std::size_t last = dialect_.coordinates.back();
    if (cells.size() != dialect_.columns.size() ||
        normalised_number(cells[last], dialect_.decimal).empty() ||
        std::exchange(told_of_comments_, true)) {
      return;
    }
    options_.warn(fmt::format(
        "{}: line {} looks like a row, but starts as a comment does: such lines are skipped",
        input_.name(), line_));
  }

  void warn_if_not_utf8(std::string_view text) const {
    const std::string_view valid = text.substr(0, utf8_prefix_size(text));
    if (valid.size() == text.size()) return;
    options_.warn(
        fmt::format("{}: line {} is not UTF-8: text is passed on in the file's own encoding",
                    input_.name(), 1 + std::count(valid.begin(), valid.end(), '\n')));
  }

  void check_block_count() {
    const std::optional<Block> block = std::exchange(block_, std::nullopt);
    if (!block || block->claimed == block->found || std::exchange(miscounted_, true)) return;
    options_.warn(fmt::format("{}: line {} counts {} points, but {} follow", input_.name(),
                              block->line, block->claimed, block->found));
  }

  void parse_row(Chunk& chunk, std::size_t row, std::vector<std::string_view>& cells) const {
    const auto [place, line] = rows_[row];
    const std::string_view text{chunk.text.data() + place.first, place.size};
    split_cells(text, dialect_.separator, cells);
    if (cells.size() > dialect_.columns.size()) {
      fail(line,
           fmt::format(
               "{} values for {} columns{}", cells.size(), dialect_.columns.size(),
               dialect_.separator == ',' ? ": a decimal comma, or one in text, needs quotes" : ""));
    }
    for (std::size_t k = 0; k < dialect_.coordinates.size(); ++k) {
      const std::size_t column = dialect_.coordinates[k];
      if (column >= cells.size() && !has_empty_cell(text, column)) {
        fail(line,
             fmt::format("{} has no value for {}", excerpt(text), dialect_.columns[column].name));
      }
      (k < 3 ? chunk.positions : chunk.directions)[row][static_cast<int>(k % 3)] =
          column < cells.size() ? parse_coordinate(cells[column], line, column) : NAN;
    }
    for (std::size_t k = 0; k < attribute_columns_.size() && attribute_columns_[k] < cells.size();
         ++k) {
      const Attribute& attribute = layout_.attributes[k];
      store(&chunk.records[row * layout_.record_size + attribute.offset],
            normalise_in_place(chunk.text, cells[attribute_columns_[k]], attribute));
    }
  }

  [[nodiscard]] bool has_empty_cell(std::string_view row, std::size_t column) const {
    return dialect_.separator != blanks &&
           static_cast<std::size_t>(std::count(row.begin(), row.end(), dialect_.separator)) >=
               column;
  }

  [[nodiscard]] double parse_coordinate(std::string_view cell, std::uint64_t line,
                                        std::size_t column) const {
    if (dialect_.decimal == '.') {
      if (const std::optional<double> value = parse_number(cell)) return *value;
    }
    cell = stripped(cell);
    if (const auto value = parse_number(normalised_number(cell, dialect_.decimal))) return *value;
    if (is_missing_value(cell)) return NAN;
    const bool other_mark = !normalised_number(cell, dialect_.decimal == '.' ? ',' : '.').empty();
    fail(line, fmt::format("{} is {}, which is not a number{}", dialect_.columns[column].name,
                           excerpt(cell),
                           !other_mark               ? ""
                           : dialect_.decimal == '.' ? " with a decimal point (see --decimal)"
                                                     : " with a decimal comma (see --decimal)"));
  }

  /// Rewrites a cell where it lies, with single quotes for doubled ones and a decimal point.
  [[nodiscard]] TextSpan normalise_in_place(std::string& text, std::string_view cell,
                                            const Attribute& attribute) const {
    const auto first = static_cast<std::uint32_t>(cell.data() - text.data());
    std::string normalised;
    if (attribute.storage == Attribute::Storage::numeric_text && !parse_number(cell)) {
      normalised = normalised_number(cell, dialect_.decimal);
      if (normalised.empty()) normalised = normalised_number(cell, ',');
    }
    if (normalised.empty() && cell.find("\"\"") != std::string_view::npos) {
      for (std::size_t i = 0; i < cell.size(); i += cell.substr(i, 2) == "\"\"" ? 2 : 1) {
        normalised += cell[i];
      }
    }
    // Its neighbours belong to other threads, so a cell must never grow.
    IFCSDF_ASSERT(normalised.size() <= cell.size());
    if (normalised.empty()) return {first, static_cast<std::uint32_t>(cell.size())};
    return {first, static_cast<std::uint32_t>(normalised.copy(text.data() + first, cell.size()))};
  }

  TextDecoder decoder_;
  TextDialect dialect_;
  std::vector<std::size_t> attribute_columns_;
  std::string pending_;  ///< Text that is decoded, but in no chunk yet.
  std::uint64_t line_ = 1;
  std::vector<Row> rows_;
  std::optional<Block> block_;
  bool miscounted_ = false;
  bool told_of_comments_ = false;
};

}  // namespace

std::unique_ptr<Reader> open_text(Input input, const ReadOptions& options) {
  const std::vector<std::string> names = coordinate_names(options.rows);
  if (!options.columns.empty() && options.columns.size() != names.size()) {
    input.fail(fmt::format("--columns must list {} columns, those of {}", names.size(),
                           joined(names, ",")));
  }
  return std::make_unique<TextReader>(std::move(input), options);
}

}  // namespace ifcsdf::points

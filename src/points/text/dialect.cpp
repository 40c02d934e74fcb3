#include "points/text/dialect.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/text.h"
#include "base/words.h"
#include "points/column_names.h"
#include "points/text/csv.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t max_sample_lines = 2000;

struct Line {
  std::string_view text;
  std::size_t number;
  std::vector<std::string_view> cells{};
};

bool is_number(std::string_view cell) {
  return parse_number(cell) || !normalised_number(cell, ',').empty() ||
         !normalised_number(cell, '.').empty();
}

std::size_t count_numbers(const Line& line) {
  return std::count_if(line.cells.begin(), line.cells.end(), is_number);
}

bool is_whole(std::string_view cell) {
  return parse_count(cell.substr(cell.starts_with('-'))).has_value();
}

/// The lines that are not empty. A quoted line end does not end one.
std::vector<Line> lines_of(std::string_view sample, char separator) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !sample.empty() && lines.size() < max_sample_lines;) {
    const std::size_t end = std::min(row_end(sample, separator), sample.size());
    Line line{sample.substr(0, end), number};
    number += 1 + std::count(line.text.begin(), line.text.end(), '\n');
    split_cells(line.text, separator, line.cells);
    if (!line.cells.empty()) lines.push_back(std::move(line));
    sample.remove_prefix(std::min(end + 1, sample.size()));
  }
  return lines;
}

/// The cells of a line that might be a header, which may be written as a comment.
std::vector<std::string> names_in(const Line& line, char separator) {
  std::string_view text = line.text;
  if (is_comment(text) && stripped(line.cells[0]) != "#") {
    text.remove_prefix(std::min(text.find_first_not_of("#/% \t"), text.size()));
  } else if (is_comment(text) && separator == blanks) {
    text = stripped(text).substr(1);
  }
  std::vector<std::string_view> cells;
  split_cells(text, separator, cells);
  std::vector<std::string> names;
  for (const std::string_view cell : cells) {
    const bool is_unit = separator == blanks && (cell.starts_with('[') || cell.starts_with('('));
    if (is_unit && !names.empty()) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  return names;
}

/// Settles one thing after another, each from those before it: the separator, the header, where
/// the rows start, what the columns hold, and the decimal mark.
class Sniffer {
 public:
  Sniffer(std::string_view sample, const Input& input, const ReadOptions& options)
      : sample_{sample},
        input_{input},
        options_{options},
        wanted_{coordinate_names(options.rows)} {}

  TextDialect run() {
    dialect_.separator = options_.separator != 0 ? options_.separator : find_separator();
    lines_ = lines_of(sample_, dialect_.separator);
    find_header();
    find_body();
    describe_columns();
    if (dialect_.coordinates.empty()) number_coordinates();
    dialect_.decimal = options_.decimal != 0 ? options_.decimal : find_decimal();
    IFCSDF_ASSERT(dialect_.coordinates.size() == wanted_.size());
    IFCSDF_ASSERT(dialect_.start <= sample_.size());
    return dialect_;
  }

 private:
  [[noreturn]] void fail(const Line& line, std::string_view cause) const {
    input_.fail(fmt::format("line {}: {}", line.number, cause));
  }

  [[nodiscard]] std::string columns_hint() const {
    return fmt::format("say which columns hold {} with --columns", joined(wanted_, ","));
  }

  [[nodiscard]] bool is_data(const Line& line) const {
    return !is_comment(line.text) && count_numbers(line) >= wanted_.size();
  }

  /// Which names are the coordinates.
  [[nodiscard]] std::vector<std::optional<std::size_t>> match(
      const std::vector<std::string>& names) const {
    if (options_.columns.empty() || by_number()) return find_coordinates(names, options_.rows);
    std::vector<std::optional<std::size_t>> found;
    for (const std::string& column : options_.columns) {
      const auto at = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return equal_ignoring_case(name, column);
      });
      found.push_back(at == names.end() ? std::nullopt : std::optional{at - names.begin()});
    }
    return found;
  }

  [[nodiscard]] std::size_t count_matches(const std::vector<std::string>& names) const {
    const auto found = match(names);
    return found.size() - std::count(found.begin(), found.end(), std::nullopt);
  }

  [[nodiscard]] bool by_number() const {
    return !options_.columns.empty() &&
           std::all_of(options_.columns.begin(), options_.columns.end(),
                       [](const std::string& column) { return parse_count(column).has_value(); });
  }

  /// The one that gives most rows of numbers, or failing that a header, or any numbers at all.
  [[nodiscard]] char find_separator() const {
    char best = ',';
    std::pair<std::size_t, std::size_t> best_score{0, 0};
    for (const char separator : {'\t', ';', '|', ',', blanks}) {
      std::pair<std::size_t, std::size_t> score{0, 0};
      for (const Line& line : lines_of(sample_, separator)) {
        if (is_data(line)) {
          ++score.first;
        } else if (score.first == 0 && count_matches(names_in(line, separator)) == wanted_.size()) {
          score.second += max_sample_lines;
        } else if (count_numbers(line) > 1) {
          ++score.second;
        }
      }
      if (score > best_score) std::tie(best, best_score) = std::pair{separator, score};
    }
    return best;
  }

  /// Of the lines above the first row of numbers, the last that names the coordinates; or else the
  /// one that is as wide as that row.
  void find_header() {
    const auto first_data =
        std::find_if(lines_.begin(), lines_.end(), [&](const Line& line) { return is_data(line); });
    for (auto line = first_data; line != lines_.begin() && header_ == nullptr;) {
      const std::vector<std::string> names = names_in(*--line, dialect_.separator);
      const bool is_prose = is_comment(line->text) && first_data != lines_.end() &&
                            names.size() != first_data->cells.size();
      if (count_matches(names) < wanted_.size() || is_prose) continue;
      adopt_header(*line);
      if (by_number()) return;
      for (const auto column : match(names)) dialect_.coordinates.push_back(*column);
    }
    if (header_ != nullptr || first_data == lines_.begin()) return;
    if (first_data == lines_.end()) {
      if (count_matches(names_in(lines_[0], dialect_.separator)) > 0) adopt_header(lines_[0]);
      return;
    }
    const Line& above = *std::prev(first_data);
    if (is_comment(above.text) || count_numbers(above) > 0) return;
    if (count_matches(names_in(above, dialect_.separator)) > 0 ||
        (dialect_.separator != blanks && above.cells.size() == first_data->cells.size())) {
      adopt_header(above);
    }
  }

  void adopt_header(const Line& line) {
    header_ = &line;
    dialect_.header = line.text;
    for (std::string& name : names_in(line, dialect_.separator)) {
      dialect_.columns.push_back({std::move(name)});
    }
  }

  /// The body starts at the first line that tries to be a row, so a damaged one is never a title.
  void find_body() {
    dialect_.has_count_lines = extension_of(input_.name()) == ".pts";
    dialect_.start = sample_.size();
    bool started = false;
    for (const Line& line : lines_) {
      if (&line == header_ || (is_comment(line.text) && (header_ == nullptr || &line < header_))) {
        continue;
      }
      const bool is_count = line.cells.size() == 1 && parse_count(line.cells[0]);
      if (!started) {
        started = header_ == nullptr ? is_count || is_data(line) || is_damaged_row(line)
                                     : &line > header_ && !is_under_header(line);
        if (!started) {
          skip_title(line);
          continue;
        }
        dialect_.start = line.text.data() - sample_.data();
        dialect_.has_count_lines |= is_count;
      }
      if (is_data(line)) body_.push_back(&line);
    }
    if (!started && header_ == nullptr) {
      input_.fail(fmt::format("found no rows of {}", joined(wanted_, ", ")));
    }
  }

  [[nodiscard]] bool is_damaged_row(const Line& line) const {
    const auto missing = std::count_if(line.cells.begin(), line.cells.end(), is_missing_value);
    return 2 * (count_numbers(line) + missing) > line.cells.size() && line.cells.size() > 1;
  }

  /// A row of units or a rule, right under the header.
  [[nodiscard]] bool is_under_header(const Line& line) const {
    return &line == header_ + 1 &&
           std::all_of(line.cells.begin(), line.cells.end(), [](std::string_view cell) {
             return cell.find_first_not_of("-=:") == std::string_view::npos ||
                    !unit_in("x " + std::string{cell}).empty();
           });
  }

  void skip_title(const Line& line) {
    if (titles_++ > 0 || lower_case(line.text).starts_with("sep=")) return;
    options_.warn(fmt::format("{}: skipped the title at line {}, {}", input_.name(), line.number,
                              excerpt(line.text)));
  }

  void describe_columns() {
    std::size_t width = std::max(dialect_.columns.size(), wanted_.size());
    for (const Line* line : body_) {
      if (header_ == nullptr) width = std::max(width, line->cells.size());
    }
    if (width > max_columns) input_.fail(fmt::format("past the limit of {} columns", max_columns));
    dialect_.columns.resize(width);
    for (std::size_t i = 0; i < width; ++i) {
      TextDialect::Column& column = dialect_.columns[i];
      if (column.name.empty()) column.name = fmt::format("column{}", i + 1);
      std::size_t numbers = 0;
      std::size_t words = 0;
      for (const Line* line : body_) {
        const std::string_view cell = i < line->cells.size() ? line->cells[i] : "";
        column.bytes &= parse_count(cell).value_or(256) < 256;
        if (!is_missing_value(cell)) ++(is_number(cell) ? numbers : words);
      }
      column.numeric = numbers >= words;
    }
    if (header_ == nullptr && options_.rows == RowKind::points) name_scanner_columns();
  }

  /// PTS, and XYZ after it: x y z [intensity] [red green blue].
  void name_scanner_columns() {
    std::vector<TextDialect::Column>& columns = dialect_.columns;
    if (!dialect_.has_count_lines || !options_.columns.empty()) return;
    if (columns.size() == 4 || columns.size() == 7) columns[3].name = "intensity";
    if (columns.size() == 6 || columns.size() == 7) {
      std::size_t i = columns.size() - 3;
      for (const char* name : {"red", "green", "blue"}) columns[i++].name = name;
    }
  }

  /// Finds the coordinates where no header names them.
  void number_coordinates() {
    if (by_number()) {
      for (const std::string& column : options_.columns) {
        const std::uint64_t number = *parse_count(column);
        if (number < 1 || number > dialect_.columns.size()) {
          input_.fail(fmt::format("--columns asks for column {}, but they run from 1 to {}", number,
                                  dialect_.columns.size()));
        }
        dialect_.coordinates.push_back(number - 1);
      }
      return;
    }
    if (!options_.columns.empty()) {
      input_.fail(fmt::format("no header names the columns {}", joined(options_.columns, ",")));
    }
    std::vector<std::size_t>& numeric = dialect_.coordinates;
    for (std::size_t i = 0; i < dialect_.columns.size(); ++i) {
      if (dialect_.columns[i].numeric) numeric.push_back(i);
    }
    if (header_ != nullptr) {
      fail(*header_, fmt::format("the header {} does not name each of {} once: {}",
                                 excerpt(header_->text), joined(wanted_, ", "), columns_hint()));
    }
    if (numeric.size() < wanted_.size()) {
      input_.fail("too few columns of numbers: " + columns_hint());
    }
    if (numeric.size() > wanted_.size()) refuse_ambiguous_columns(numeric[0]);
    numeric.resize(wanted_.size());
  }

  /// Fails if the first column may be point numbers, or if "1,5,2,5,3,5" may be three numbers.
  void refuse_ambiguous_columns(std::size_t first) const {
    bool rising = !dialect_.has_count_lines;
    bool all_whole = true;
    bool ragged = false;
    std::optional<std::uint64_t> previous;
    for (const Line* line : body_) {
      const auto number =
          first < line->cells.size() ? parse_count(line->cells[first]) : std::nullopt;
      rising &= number > previous;
      previous = number;
      all_whole &= std::all_of(line->cells.begin(), line->cells.end(), is_whole);
      ragged |= line->cells.size() != dialect_.columns.size();
    }
    if (rising && body_.size() > 1) {
      fail(*body_[0], fmt::format("with no header, column {} may hold point numbers or {}: {}",
                                  first + 1, wanted_[0], columns_hint()));
    }
    if (dialect_.separator == ',' && all_whole &&
        (ragged || dialect_.columns.size() == 2 * wanted_.size())) {
      fail(*body_[0],
           "commas may be decimal marks here as well as separators: save the file with "
           "semicolons, or " +
               columns_hint());
    }
  }

  /// "1,5" and "1.234,5" can be read in one way only; "1,234" and "1.234" in two.
  [[nodiscard]] char find_decimal() const {
    const Line* ambiguous_line = nullptr;
    std::string_view ambiguous;
    bool any_whole = false;
    for (const Line* line : body_) {
      for (const std::size_t column : dialect_.coordinates) {
        const std::string_view cell = column < line->cells.size() ? line->cells[column] : "";
        const std::string with_point = normalised_number(cell, '.');
        const std::string with_comma = normalised_number(cell, ',');
        if (with_point.empty() != with_comma.empty()) return with_point.empty() ? ',' : '.';
        any_whole |= is_whole(cell) && cell != "0";
        if (with_point != with_comma && ambiguous.empty()) {
          std::tie(ambiguous_line, ambiguous) = std::pair{line, cell};
        }
      }
    }
    const bool comma = ambiguous.find(',') != std::string_view::npos;
    if (ambiguous_line != nullptr && any_whole && (comma || dialect_.separator == ';')) {
      fail(*ambiguous_line, fmt::format("{} may have a decimal mark or a thousands mark: give "
                                        "--decimal point or --decimal comma",
                                        excerpt(ambiguous)));
    }
    return comma ? ',' : '.';
  }

  std::string_view sample_;
  const Input& input_;
  const ReadOptions& options_;
  std::vector<std::string> wanted_;
  std::vector<Line> lines_;
  const Line* header_ = nullptr;
  std::vector<const Line*> body_;
  std::size_t titles_ = 0;
  TextDialect dialect_;
};

}  // namespace

TextDialect find_dialect(std::string_view sample, const Input& input, const ReadOptions& options) {
  if (const std::size_t zero = sample.find('\0'); zero != std::string_view::npos) {
    input.fail(fmt::format("not a text, PLY, LAS or npy file: line {} has a zero byte",
                           1 + std::count(sample.begin(), sample.begin() + zero, '\n')));
  }
  if (stripped(sample).find_first_not_of(" \t\n") == std::string_view::npos) {
    input.fail("the file is empty");
  }
  return Sniffer{sample, input, options}.run();
}

}  // namespace ifcsdf::points

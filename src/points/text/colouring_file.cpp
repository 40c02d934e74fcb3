// Colouring::read(): matches a table's rows to elements, and tells numbers from text.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "base/length_units.h"
#include "base/text.h"
#include "base/unicode.h"
#include "base/words.h"
#include "ifcsdf/colouring.h"
#include "points/text/numbers.h"
#include "points/text/value_table.h"

namespace ifcsdf::points {
namespace {

using ValueRows = std::vector<ValueTable::Row>;
using WarningSink = std::function<void(const std::string&)>;

/// NaN for a missing value, and nothing for text. A code such as 007 is text.
std::optional<double> number_in(std::string_view cell, char decimal) {
  if (is_missing_value(cell) || cell == "-") return NAN;
  if (cell.size() > 1 && cell[0] == '0' && cell[1] >= '0' && cell[1] <= '9') return {};
  return parse_number(normalised_number(cell, decimal));
}

/// Whether the text is a currency as it stands before an amount: "$", "US$", "CHF" or "kr".
bool is_currency(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();
       rest.remove_prefix(first_character(rest).size)) {
    if (is_currency_sign(first_character(rest).code)) return true;
  }
  const std::vector<std::string_view> codes = split(
      "AED AUD BRL CAD CHF CNY CZK DKK EUR FR GBP HKD HUF INR JPY KR KRW MXN NOK NZD PLN RMB RON "
      "RS "
      "SAR SEK SFR SGD TRY USD ZAR",
      " ");
  return std::ranges::count(codes, upper_case(text.substr(0, text.find('.')))) != 0;
}

/// Whether the text is a number, alone or with a unit: "12", "12 mm", "12%", "$12" or "(12)". A
/// code such as "REI 60" or "3F" is none.
bool is_quantity(std::string_view cell) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t first = cell.find_first_of(digits);
  if (first == std::string_view::npos) return false;
  const std::size_t end =
      cell.find_last_of(digits, cell.find_first_not_of("0123456789.,' ", first)) + 1;
  const std::string_view number = cell.substr(first, end - first);
  if (!number_in(number, '.') && !number_in(number, ',')) return false;

  const auto is_sign = [](std::string_view word) { return word == "\u2212" || word == "."; };
  const auto before = split(cell.substr(0, first), " +-(");
  if (!before.empty() && !is_sign(before[0]) && !is_currency(before[0])) return false;
  const std::string_view after = cell.substr(end);
  const std::string_view unit = after.substr(0, after.find_first_of("23/"));
  return after.empty() || after.find_first_of(" %)") == 0 || after.starts_with("°") ||
         after.starts_with(",-") || after.starts_with(".-") || after == "kg" ||
         is_currency(after) || (after[0] != '-' && length_unit_named(unit));
}

/// A number for each row, or nothing if the values are text.
std::optional<std::vector<double>> numbers_of(const ValueRows& rows, const Input& input,
                                              const WarningSink& warn) {
  const auto count_with = [&](char decimal) {
    return std::ranges::count_if(rows, [&](const ValueTable::Row& row) {
      return number_in(row.value, decimal).has_value();
    });
  };
  const auto with_point = count_with('.');
  const auto with_comma = count_with(',');
  const char decimal = with_comma > with_point ? ',' : '.';
  const auto text = std::ranges::find_if(
      rows, [&](const ValueTable::Row& row) { return !number_in(row.value, decimal); });
  if (text != rows.end()) {
    if (2 * std::ranges::count_if(rows, is_quantity, &ValueTable::Row::value) >= std::ssize(rows)) {
      warn(fmt::format("{}: line {}: {} is not a number, so all values are taken as text",
                       input.name(), text->line, excerpt(text->value)));
    }
    return {};
  }
  std::vector<double> numbers;
  for (const auto& [line, id, value] : rows) {
    numbers.push_back(number_in(value, decimal).value_or(NAN));
    if (std::isinf(numbers.back()))
      input.fail(fmt::format("line {}: {} is not a finite number", line, excerpt(value)));
    if (with_point == with_comma && value.find(',') != std::string::npos) {
      input.fail(fmt::format(
          "line {}: the comma in {} may mark decimals or thousands; write a decimal point, or no "
          "mark for thousands",
          line, excerpt(value)));
    }
  }
  return numbers;
}

/// With a value for each row, and no title.
Colouring colouring_of(const ValueRows& rows, const Input& input, const WarningSink& warn) {
  if (auto numbers = numbers_of(rows, input, warn)) return {.values = *std::move(numbers)};
  std::vector<std::optional<std::string>> texts;
  for (const ValueTable::Row& row : rows)
    texts.push_back(row.value.empty() ? std::nullopt : std::optional{row.value});
  return Colouring::by_text(texts);
}

void drop_unknown_ids(ValueRows& rows, const std::unordered_set<std::string_view>& ids,
                      const Input& input, const WarningSink& warn) {
  const auto is_unknown = [&](const ValueTable::Row& row) { return !ids.contains(row.id); };
  const auto first = std::ranges::find_if(rows, is_unknown);
  if (first == rows.end()) return;
  const auto count = std::ranges::count_if(rows, is_unknown);
  warn(fmt::format("{}: line {}: no element has the GlobalId {}{}", input.name(), first->line,
                   excerpt(first->id),
                   count > 1 ? fmt::format(" ({} such rows in all)", grouped(count)) : ""));
  std::erase_if(rows, is_unknown);
}

void warn_of_missing_values(const Colouring& colouring, const Scene& scene, const Input& input,
                            const WarningSink& warn) {
  const auto is_missing = [](double value) { return std::isnan(value); };
  const auto first = std::ranges::find_if(colouring.values, is_missing);
  if (first == colouring.values.end()) return;
  const Element& element = scene.elements()[first - colouring.values.begin()];
  warn(fmt::format("{}: it has no value for {} of the {} elements, such as {} {}", input.name(),
                   grouped(std::ranges::count_if(colouring.values, is_missing)),
                   grouped(colouring.values.size()), abridged(element.ifc_class),
                   excerpt(element.id)));
}

Colouring read_colouring(const std::filesystem::path& path, const Scene& scene,
                         const WarningSink& warn, std::string_view column) {
  std::unordered_set<std::string_view> ids;
  for (const Element& element : scene.elements()) {
    if (!element.id.empty()) ids.insert(element.id);
  }
  Input input{open_file(path), path.string()};
  auto [title, rows] = read_value_table(input, ids, column, warn);
  drop_unknown_ids(rows, ids, input, warn);

  const Colouring of_rows = colouring_of(rows, input, warn);
  const std::vector<double>& values = of_rows.values;
  std::unordered_map<std::string_view, std::size_t> row_of;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (std::isnan(values[i])) continue;
    const std::size_t earlier = row_of.try_emplace(rows[i].id, i).first->second;
    if (values[earlier] == values[i]) continue;
    input.fail(fmt::format("line {}: {} has the value {}, but {} on line {}", rows[i].line,
                           excerpt(rows[i].id), excerpt(rows[i].value),
                           excerpt(rows[earlier].value), rows[earlier].line));
  }
  if (row_of.empty())
    input.fail(fmt::format("line {}: no GlobalId has a value beside it", rows.at(0).line));
  Colouring colouring{title.empty() ? path.stem().string() : title, {}, of_rows.categories};
  for (const Element& element : scene.elements()) {
    const auto found = row_of.find(element.id);
    colouring.values.push_back(found == row_of.end() ? NAN : values[found->second]);
  }
  warn_of_missing_values(colouring, scene, input, warn);
  return colouring;
}

}  // namespace
}  // namespace ifcsdf::points

namespace ifcsdf {

Colouring Colouring::read(const std::filesystem::path& path, const Scene& scene,
                          const std::function<void(const std::string&)>& warn,
                          std::string_view column) {
  return points::read_colouring(
      path, scene, warn ? warn : [](const std::string&) {}, column);
}

}  // namespace ifcsdf

// Colouring::read(): matches a table's rows to elements, and tells numbers from text.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "base/text.h"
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

/// Whether the text is a number, alone or before a unit: "12", "12 mm" or "12%".
bool is_quantity(const std::string& cell) {
  const std::string number = cell.substr(0, cell.find_first_of(" %"));
  return !std::isnan(number_in(number, '.').value_or(number_in(number, ',').value_or(NAN)));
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

/// Each row's category. They are added in the order in which they first come.
std::vector<double> categories_of(const ValueRows& rows, std::vector<std::string>& categories) {
  std::unordered_map<std::string_view, double> indices{{"", NAN}};
  std::vector<double> values;
  for (const ValueTable::Row& row : rows) {
    const auto [found, is_new] = indices.try_emplace(row.value, categories.size());
    if (is_new) categories.push_back(row.value);
    values.push_back(found->second);
  }
  return values;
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
                         const WarningSink& warn) {
  std::unordered_set<std::string_view> ids;
  for (const Element& element : scene.elements()) {
    if (!element.id.empty()) ids.insert(element.id);
  }
  Input input{open_file(path), path.string()};
  auto [title, rows] = read_value_table(input, ids, warn);
  drop_unknown_ids(rows, ids, input, warn);

  Colouring colouring{title.empty() ? path.stem().string() : title};
  std::optional<std::vector<double>> numbers = numbers_of(rows, input, warn);
  const std::vector<double> values =
      numbers ? std::move(*numbers) : categories_of(rows, colouring.categories);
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
                          const std::function<void(const std::string&)>& warn) {
  return points::read_colouring(
      path, scene, warn ? warn : [](const std::string&) {});
}

}  // namespace ifcsdf

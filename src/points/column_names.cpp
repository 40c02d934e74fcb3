#include "points/column_names.h"

#include <algorithm>
#include <array>
#include <set>

#include "base/assert.h"
#include "base/text.h"
#include "base/words.h"

namespace ifcsdf::points {
namespace {

/// The keys of a coordinate's names, best first.
std::vector<std::string> keys_of(RowKind rows, std::size_t coordinate) {
  constexpr std::array<std::string_view, 3> survey_names{"easting east e", "northing north n",
                                                         "elevation elev height altitude h"};
  const std::string axis(1, static_cast<char>('x' + coordinate % 3));
  const std::string_view affixes = rows == RowKind::points ? "pos position point coord coordinate"
                                   : coordinate < 3        ? "o origin start from"
                                                           : "d dir direction";
  std::vector<std::string> keys;
  if (rows == RowKind::points) keys.push_back(axis);
  for (const std::string_view affix : split(affixes, " ")) {
    keys.push_back(std::string{affix} + axis);
    keys.push_back(axis + std::string{affix});
  }
  if (coordinate >= 3) return keys;
  keys.push_back(axis);
  for (const std::string_view name : split(survey_names.at(coordinate), " ")) {
    keys.emplace_back(name);
  }
  return keys;
}

}  // namespace

std::vector<std::string> coordinate_names(RowKind rows) {
  if (rows == RowKind::points) return {"x", "y", "z"};
  return {"ox", "oy", "oz", "dx", "dy", "dz"};
}

std::vector<std::optional<std::size_t>> find_coordinates(std::span<const std::string> names,
                                                         RowKind rows) {
  std::vector<std::string> keys;
  for (const std::string& name : names) keys.push_back(name_key(name));
  std::vector<std::optional<std::size_t>> found(coordinate_names(rows).size());
  for (std::size_t coordinate = 0; coordinate < found.size(); ++coordinate) {
    for (const std::string& key : keys_of(rows, coordinate)) {
      const auto column = std::find(keys.begin(), keys.end(), key);
      if (column == keys.end()) continue;
      // Of two columns with one name, neither is the coordinate.
      if (std::count(column, keys.end(), key) == 1) found[coordinate] = column - keys.begin();
      break;
    }
  }
  return found;
}

std::string unit_in(std::string_view name) {
  const std::vector<std::string_view> words = split(name, " _/[]()");
  if (words.size() < 2) return {};
  const std::string last = lower_case(words.back());
  const bool known =
      last == "m" || last == "cm" || last == "mm" || last == "km" || last == "ft" || last == "in";
  return known ? last : std::string{};
}

std::string name_key(std::string_view name) {
  if (const std::string unit = unit_in(name); !unit.empty()) {
    name = name.substr(0, lower_case(name).rfind(unit));
  }
  std::string key = lower_case(name.substr(0, name.find_first_of("[(")));
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return key;
}

std::vector<std::string> distinct_names(std::vector<std::string> names,
                                        const std::vector<std::string>& taken,
                                        std::size_t longest) {
  IFCSDF_EXPECT(longest >= 16);  // Room for "input_" and a number.
  std::set<std::string> used{taken.begin(), taken.end()};
  std::set<std::string> keys;
  for (const std::string& name : taken) keys.insert(name_key(name));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string cut = names[i].substr(0, longest);
    const bool is_taken = used.contains(names[i]) || keys.contains(name_key(cut));
    const std::string stem = is_taken ? ("input_" + cut).substr(0, longest) : cut;
    names[i] = stem;
    for (std::size_t number = i + 1; !used.insert(names[i]).second; ++number) {
      const std::string suffix = "_" + std::to_string(number);
      names[i] = stem.substr(0, longest - suffix.size()) + suffix;
    }
  }
  return names;
}

}  // namespace ifcsdf::points

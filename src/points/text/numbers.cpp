#include "points/text/numbers.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/assert.h"
#include "base/text.h"
#include "base/words.h"

namespace ifcsdf::points {
namespace {

/// A share of a coordinate: about two roundings of a double. A coordinate this near to a number
/// with six decimals is written as that number. LAS's integer times scale plus offset is so near.
constexpr double decimal_relative_tolerance = 4e-16;

/// In the file's unit. Added to the above, for a small coordinate that is the difference of two
/// large numbers and has their rounding error.
constexpr double decimal_absolute_tolerance = 1e-12;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::size_t count_digits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
}

/// The length of the mark that the text starts with, if it is one that groups digits.
std::size_t digit_separator_size(std::string_view text, char decimal) {
  for (const std::string_view mark : {".", ",", " ", "'", "\u00a0", "\u202f", "\u2009", "\u2019"}) {
    if (text.starts_with(mark) && mark[0] != decimal) return mark.size();
  }
  return 0;
}

/// Below this, a double counts millionths exactly.
constexpr double max_in_millionths = 4e9;

template <class T, class... Format>
void append_chars(std::string& to, T value, Format... format) {
  std::array<char, 400> digits;  // The longest double has 309 digits before the point.
  const auto [end, error] = std::to_chars(digits.begin(), digits.end(), value, format...);
  IFCSDF_ASSERT(error == std::errc{});
  to.append(digits.data(), end - digits.data());
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty()) return {};
  double value = 0;
  const char* end = text.data() + text.size();
  const auto result = fast_float::from_chars(text.data(), end, value);
  if (result.ec == std::errc::invalid_argument || result.ptr != end) return {};
  return value;
}

std::string normalised_number(std::string_view text, char decimal) {
  std::string plain;
  const auto move = [&](std::size_t count) {
    plain += text.substr(0, count);
    text.remove_prefix(count);
  };
  if (constexpr std::string_view minus = "\u2212"; text.starts_with(minus)) {
    plain = "-";
    text.remove_prefix(minus.size());
  } else if (text.starts_with('-') || text.starts_with('+')) {
    move(1);
  }
  const std::size_t leading = count_digits(text);
  const bool may_be_grouped = leading >= 1 && leading <= 3 && text[0] != '0';
  move(leading);
  while (const std::size_t mark = digit_separator_size(text, decimal)) {
    text.remove_prefix(mark);
    if (!may_be_grouped || count_digits(text) != 3) return {};
    move(3);
  }
  if (text.starts_with(decimal)) {
    if (text == ",") return {};
    plain += '.';
    text.remove_prefix(1);
  }
  plain += text;
  return parse_number(plain) ? plain : std::string{};
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t count = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, count);
  if (result.ec != std::errc{} || result.ptr != end) return {};
  return count;
}

bool parse_as(ScalarType type, char* at, std::string_view text) {
  const auto parse_whole = [&](auto value) {
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    store(at, value);
    return result.ec == std::errc{} && result.ptr == end;
  };
  if (type == ScalarType::u64 && parse_whole(std::uint64_t{})) return true;
  if (type == ScalarType::i64 && parse_whole(std::int64_t{})) return true;
  const std::optional<double> value = parse_number(text);
  return value && store_as(type, at, *value);
}

bool is_spreadsheet_error(std::string_view text) {
  if (text.size() < 3 || text[0] != '#' || text[1] < 'A' || text[1] > 'Z') return false;
  return text == "#N/A" || text == "#NV" || text.ends_with('!') || text.ends_with('?');
}

bool is_missing_value(std::string_view text) {
  const std::string word = lower_case(text);
  return word.empty() || word == "na" || word == "n/a" || word == "null" || word == "none" ||
         is_spreadsheet_error(text);
}

void append_length(std::string& to, double value) {
  if (std::isnan(value)) {
    to += "nan";
  } else if (std::abs(value) >= max_in_millionths) {
    append_chars(to, value, std::chars_format::fixed, 6);
  } else {
    auto millionths = static_cast<std::uint64_t>(std::llround(std::abs(value) * 1e6));
    const bool negative = value < 0 && millionths != 0;
    std::array<char, 24> digits;
    char* first = digits.end();
    for (int place = 0; place <= 6 || millionths != 0; ++place, millionths /= 10) {
      if (place == 6) *--first = '.';
      *--first = static_cast<char>('0' + millionths % 10);
    }
    if (negative) *--first = '-';
    to.append(first, digits.end() - first);
  }
}

void append_coordinate(std::string& to, double value) {
  // Scaled integers, as in LAS, are a rounding or two away from the decimals that they stand for.
  const double lost = std::abs(std::rint(value * 1e6) / 1e6 - value);
  if (std::abs(value) < max_in_millionths &&
      lost > decimal_relative_tolerance * std::abs(value) + decimal_absolute_tolerance) {
    append_chars(to, value, std::chars_format::fixed);
  } else {
    append_length(to, value);
  }
}

void append_stored(std::string& to, ScalarType type, const char* at) {
  visit_type(type, [&](auto zero) { append_chars(to, load<decltype(zero)>(at)); });
}

}  // namespace ifcsdf::points

#include "step/value.h"

#include <fast_float/fast_float.h>

#include <array>
#include <charconv>
#include <cmath>

namespace ifcsdf::step {
namespace {

bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
bool is_in_word(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; }

constexpr auto is_punctuation = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view{"(),';"}) table[c] = true;
  return table;
}();

}  // namespace

Value Value::next() const {
  const char* at = at_;
  for (std::ptrdiff_t depth = 0;; ++at) {
    while (!is_punctuation[static_cast<unsigned char>(*at)]) ++at;
    if (*at == ',' && depth == 0) return moved_to(at + 1);
    if (*at == '\'') at = closing_quote(at + 1, last_);
    if (*at == '(') ++depth;
    if (at == last_ || (*at == ')' && depth-- == 0)) return moved_to(at);
  }
}

std::string_view Value::type() const {
  if (!is_letter(*at_)) return {};
  const char* end = at_;
  while (is_in_word(*end)) ++end;
  return moved_to(end).is_list() ? std::string_view{at_, end} : std::string_view{};
}

Value Value::untyped() const {
  const std::string_view keyword = type();
  return keyword.empty() ? *this : moved_to(at_ + keyword.size()).first();
}

bool Value::ends_at(const char* at) const {
  const char c = *moved_to(at).at_;
  return c == ',' || c == ')';
}

std::optional<double> Value::number() const {
  double value = 0;
  const auto [end, error] = fast_float::from_chars(at_ + (*at_ == '+' ? 1 : 0), last_, value);
  // Newer versions of fast_float call an underflow an error, but still give zero for it.
  if (error == std::errc::invalid_argument || !ends_at(end) || !std::isfinite(value)) return {};
  return value;
}

std::optional<std::uint64_t> Value::reference() const {
  if (!is_reference()) return {};
  std::uint64_t id = 0;
  const auto [end, error] = std::from_chars(at_ + 1, last_, id);
  if (error != std::errc{} || !ends_at(end)) return {};
  return id;
}

std::string_view Value::enumeration() const {
  if (*at_ != '.') return {};
  const char* end = at_ + 1;
  while (is_in_word(*end)) ++end;
  return *end == '.' ? std::string_view{at_ + 1, end} : std::string_view{};
}

std::optional<Text> Value::text() const {
  if (*at_ != '\'') return {};
  return decode({at_ + 1, closing_quote(at_ + 1, last_)});
}

bool Value::append_binary(std::vector<std::uint8_t>& bytes) const {
  if (*at_ != '"') return false;
  const char* end = at_ + 1;
  while (hex_digit(*end) >= 0) ++end;
  if (*end != '"') return false;
  // The first digit counts padding bits. Writers that leave it out have an even number of digits.
  for (const char* at = at_ + 1 + (end - at_ - 1) % 2; at < end; at += 2) {
    bytes.push_back(hex_digit(at[0]) * 16 + hex_digit(at[1]));
  }
  return true;
}

}  // namespace ifcsdf::step

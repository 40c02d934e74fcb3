#include "base/unicode.h"

#include <utf8proc.h>

#include <cstdlib>
#include <memory>

#include <array>
#include <bit>
#include <utility>

namespace ifcsdf {
namespace {

bool is_character(char32_t code) { return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF); }

}  // namespace

Character first_character(std::string_view text) {
  constexpr Character invalid{0, 1};
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size == 0) return {lead, 1};
  if (size == 1 || size > 4 || size > text.size()) return invalid;
  char32_t code = lead & (0x7F >> size);
  for (const char c : text.substr(1, size - 1)) {
    if ((c & 0xC0) != 0x80) return invalid;
    code = code << 6 | (c & 0x3F);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code >= least.at(size) && is_character(code) ? Character{code, size} : invalid;
}

std::size_t utf8_prefix_size(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const auto [code, size] = first_character(text.substr(at));
    if (code == 0 && text[at] != '\0') break;
    at += size;
  }
  return at;
}

void append_utf8(std::string& text, char32_t code) {
  if (!is_character(code)) code = replacement_character;
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[more] | code >> (6 * more));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

void append_utf16(std::string& text, char32_t unit, char32_t& pending) {
  if (pending != 0 && unit >= 0xDC00 && unit < 0xE000) {
    unit = 0x10000 + ((pending - 0xD800) << 10) + (unit - 0xDC00);
  } else if (pending != 0) {
    append_utf8(text, replacement_character);
  }
  pending = unit >= 0xD800 && unit < 0xDC00 ? unit : 0;
  if (pending == 0) append_utf8(text, unit);
}

Encoding Encoding::of(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with(utf8_mark)) return {1, false, 3};
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {4, false, 4};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {4, true, 4};
  if (start.starts_with("\xFF\xFE")) return {2, false, 2};
  if (start.starts_with("\xFE\xFF")) return {2, true, 2};
  std::string zeros;
  for (const char c : start.substr(0, 4)) zeros += c == '\0' ? '0' : '.';
  if (zeros == ".0.0" || zeros == "0.0.") return {2, zeros[0] == '0'};
  if (zeros == ".000" || zeros == "000.") return {4, zeros[0] == '0'};
  return {};
}

void Encoding::append(std::string& text, std::string_view bytes, char32_t& pending) const {
  for (; bytes.size() >= unit_size; bytes.remove_prefix(unit_size)) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < unit_size; ++i) {
      unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? i : unit_size - 1 - i]);
    }
    append_utf16(text, unit, pending);
  }
}

std::string canonical_text(std::string_view text) {
  utf8proc_uint8_t* composed = nullptr;
  const utf8proc_ssize_t size = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &composed,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_IGNORE));
  const std::unique_ptr<void, void (*)(void*)> owner{composed, std::free};
  if (size < 0) return std::string{text};

  std::string result;
  bool follows_space = false;
  for (std::string_view rest{reinterpret_cast<const char*>(composed),
                             static_cast<std::size_t>(size)};
       !rest.empty();) {
    const auto [code, bytes] = first_character(rest);
    rest.remove_prefix(bytes);
    if ((code >= '\t' && code <= '\r') ||
        utf8proc_category(static_cast<utf8proc_int32_t>(code)) == UTF8PROC_CATEGORY_ZS) {
      follows_space = !result.empty();
      continue;
    }
    if (std::exchange(follows_space, false)) result += ' ';
    append_utf8(result, code == U'\u2010' || code == U'\u2011' ? U'-' : code);
  }
  return result;
}

bool is_currency_sign(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code)) == UTF8PROC_CATEGORY_SC;
}

}  // namespace ifcsdf

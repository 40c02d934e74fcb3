#include "step/text.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "base/assert.h"
#include "base/text.h"
#include "base/unicode.h"

namespace ifcsdf::step {
namespace {

bool begins(std::string_view text, std::string_view prefix) {
  return equal_ignoring_case(text.substr(0, prefix.size()), prefix);
}

/// Whether what follows an apostrophe may follow a string.
bool may_follow_string(const char* at, const char* end) {
  while (at < end && static_cast<unsigned char>(*at) <= ' ') ++at;
  return at == end || *at == ',' || *at == ')' ||
         (*at == '/' && at + 1 < end && (at[1] == '*' || at[1] == '/'));
}

bool all_hex(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return hex_digit(c) >= 0; });
}

char32_t hex_value(std::string_view digits) {
  IFCSDF_EXPECT(all_hex(digits));
  char32_t value = 0;
  for (const char c : digits) value = value * 16 + hex_digit(c);
  return value;
}

/// The length of the well-formed escape that `text` starts with, or 0.
std::size_t escape_length(std::string_view text) {
  if (text.starts_with("\\\\")) return 2;
  if (begins(text, "\\N\\") || begins(text, "\\F\\")) return 3;
  if (text.size() < 4) return 0;
  if (begins(text, "\\S\\")) {
    // The standard leaves an apostrophe single here, but some writers double it.
    const bool doubled = text.substr(3).starts_with("''") && !text.substr(5).starts_with('\'') &&
                         !may_follow_string(text.data() + 5, text.data() + text.size());
    return doubled ? 5 : 4;
  }
  if (begins(text, "\\P") && upper_case(text[2]) >= 'A' && upper_case(text[2]) <= 'I' &&
      text[3] == '\\') {
    return 4;
  }
  if (begins(text, "\\X\\")) return text.size() >= 5 && all_hex(text.substr(3, 2)) ? 5 : 0;
  if (begins(text, "\\X2\\") || begins(text, "\\X4\\")) {
    std::size_t length = 4;
    while (length < text.size() && hex_digit(text[length]) >= 0) ++length;
    return begins(text.substr(length), "\\X0\\") ? length + 4 : length;
  }
  return 0;
}

bool is_utf8(std::string_view text) { return utf8_prefix_size(text) == text.size(); }

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u16string_view from_128 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte >= 128 && byte < 160 ? from_128[byte - 128] : byte;
}

char32_t from_iso_8859(int part, char byte) {
  if (part == 1) return static_cast<unsigned char>(byte);
  iconv_t converter = iconv_open("UTF-16BE", ("ISO-8859-" + std::to_string(part)).c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return replacement_character;
  std::array<unsigned char, 2> unit{};
  char* in = &byte;
  char* out = reinterpret_cast<char*>(unit.data());
  std::size_t in_left = 1;
  std::size_t out_left = unit.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  return out_left == 0 ? unit[0] << 8 | unit[1] : replacement_character;
}

/// `run` is \X2\ or \X4\, its digits and, unless it is damaged, \X0\.
void append_run(Text& text, std::string_view run) {
  const std::size_t width = run[2] == '2' ? 4 : 8;
  const bool closed = run.size() >= 8 && run.back() == '\\';
  std::string_view digits = run.substr(4, run.size() - (closed ? 8 : 4));
  char32_t pending = 0;
  for (; digits.size() >= width; digits.remove_prefix(width)) {
    append_utf16(text.utf8, hex_value(digits.substr(0, width)), pending);
  }
  if (pending != 0) append_utf8(text.utf8, replacement_character);
  text.utf8 += digits;
  text.damaged |= !closed || !digits.empty() || pending != 0;
}

void append_escape(Text& text, std::string_view escape, int& page) {
  switch (upper_case(escape[1])) {
    case '\\':
      text.utf8 += '\\';
      break;
    case 'S':
      append_utf8(text.utf8, from_iso_8859(page, static_cast<char>(escape[3] | 0x80)));
      break;
    case 'P':
      page = upper_case(escape[2]) - 'A' + 1;
      break;
    case 'X':
      if (escape[2] == '\\') {
        append_utf8(text.utf8, hex_value(escape.substr(3)));
      } else {
        append_run(text, escape);
      }
      break;
    default:  // \N\ and \F\ only direct printing.
      break;
  }
}

}  // namespace

const char* closing_quote(const char* at, const char* end) {
  while (at < end) {
    if (*at == '\\') {
      at += std::max<std::size_t>(1, escape_length({at, end}));
    } else if (*at != '\'') {
      ++at;
    } else if (at + 1 < end && at[1] == '\'') {
      at += 2;
    } else if (may_follow_string(++at, end)) {
      return at - 1;
    }
  }
  return end;
}

Text decode(std::string_view content) {
  const auto is_plain = [](unsigned char c) { return c < 0x80 && c != '\\' && c != '\''; };
  if (std::ranges::all_of(content, is_plain)) return {std::string{content}};
  Text text;
  text.utf8.reserve(content.size());
  const bool utf8 = is_utf8(content);
  int page = 1;
  while (!content.empty()) {
    const char c = content[0];
    std::size_t length = c == '\\' ? escape_length(content) : 0;
    if (length > 0) {
      append_escape(text, content.substr(0, length), page);
    } else if (content.starts_with("''")) {
      text.utf8 += c;
      length = 2;
    } else if (utf8) {
      text.utf8 += c;
    } else {
      append_utf8(text.utf8, from_windows_1252(c));
    }
    text.damaged |= length == 0 && (c == '\\' || c == '\'');
    content.remove_prefix(std::max<std::size_t>(length, 1));
  }
  // A \S\ before a raw multi-byte character leaves the rest of that character behind.
  if (!is_utf8(text.utf8)) return {printable(text.utf8), true};
  return text;
}

int hex_digit(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  return upper_case(c) >= 'A' && upper_case(c) <= 'F' ? upper_case(c) - 'A' + 10 : -1;
}

}  // namespace ifcsdf::step

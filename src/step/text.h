#pragma once

#include <string>
#include <string_view>

namespace ifcsdf::step {

/// Valid UTF-8, whatever the file held.
struct Text {
  std::string utf8;
  bool damaged = false;  ///< It had a broken escape or a stray apostrophe, which stays as written.
};

/// The apostrophe that closes the string whose content starts at `at`, or `end` if none does.
[[nodiscard]] const char* closing_quote(const char* at, const char* end);

/// Decodes what stands between a string's apostrophes. Raw bytes that are not UTF-8 are read as
/// Windows-1252, which includes Latin-1.
[[nodiscard]] Text decode(std::string_view content);

/// Appends U+FFFD if `code` is no character.
void append_utf8(std::string& text, char32_t code);

/// Appends a UTF-16 code unit. `pending` carries the first half of a surrogate pair to the next.
void append_utf16(std::string& text, char32_t unit, char32_t& pending);

/// The value of a hexadecimal digit, or -1.
[[nodiscard]] int hex_digit(char c);

/// Only ASCII letters change, whatever the locale.
[[nodiscard]] std::string upper_case(std::string_view text);
[[nodiscard]] bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Text from a file, made fit for a message: short, valid UTF-8, and with no control characters.
[[nodiscard]] std::string printable(std::string_view text);

}  // namespace ifcsdf::step

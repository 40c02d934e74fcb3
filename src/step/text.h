// Decodes STEP strings, whose escapes such as \X2\00E4\X0\ stand for characters outside ASCII.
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

/// Without the spaces and tabs at its ends.
[[nodiscard]] inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

/// The value of a hexadecimal digit, or -1.
[[nodiscard]] int hex_digit(char c);

}  // namespace ifcsdf::step

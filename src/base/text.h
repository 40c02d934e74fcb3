// Letter case, and text from users' files made safe for a terminal or a page.
#pragma once

#include <string>
#include <string_view>

namespace ifcsdf {

/// Only ASCII letters change, whatever the locale.
[[nodiscard]] constexpr char upper_case(char c) {
  return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}
[[nodiscard]] std::string upper_case(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);
[[nodiscard]] bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Text that a terminal will only show: control characters, marks that turn the direction of
/// writing, and bytes that are not UTF-8 become "?".
[[nodiscard]] std::string printable(std::string_view text);

/// Text from a file, made fit for a message: printable, and cut short after about `longest` bytes.
[[nodiscard]] std::string abridged(std::string_view text, std::size_t longest = 200);

/// Any bytes as text of HTML or XML, also for an attribute. Control characters become spaces.
[[nodiscard]] std::string escaped(std::string_view text);

}  // namespace ifcsdf

#include "base/text.h"

#include <algorithm>

#include "base/unicode.h"

namespace ifcsdf {
namespace {

bool is_harmless(char32_t code) {
  const auto within = [code](char32_t first, char32_t last) {
    return code >= first && code <= last;
  };
  return code >= ' ' && !within(0x7F, 0x9F) && !within(0x2028, 0x202E) && !within(0x2066, 0x2069);
}

}  // namespace

std::string upper_case(std::string_view text) {
  std::string result{text};
  for (char& c : result) c = upper_case(c);
  return result;
}

std::string lower_case(std::string_view text) {
  std::string result{text};
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, [](char x, char y) { return upper_case(x) == upper_case(y); });
}

std::string printable(std::string_view text) { return abridged(text, text.size()); }

std::string abridged(std::string_view text, std::size_t longest) {
  std::string result;
  while (!text.empty() && result.size() < longest) {
    const auto [code, size] = first_character(text);
    result += is_harmless(code) ? text.substr(0, size) : "?";
    text.remove_prefix(size);
  }
  return text.empty() ? result : result + "...";
}

std::string escaped(std::string_view text) {
  std::string html;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0xfffe || code == 0xffff) {
      html += code == 0 || code >= 0xfffe ? "\ufffd" : " ";
    } else if (code == '&' || code == '<' || code == '>' || code == '"' || code == '\'') {
      html += "&#" + std::to_string(code) + ";";
    } else {
      html += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return html;
}

}  // namespace ifcsdf

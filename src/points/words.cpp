#include "points/words.h"

#include <algorithm>
#include <array>
#include <bit>

namespace ifcsdf::points {

std::string lower_case(std::string_view text) {
  std::string result{text};
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c += 'a' - 'A';
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break = "\u00a0";
  while (!text.empty()) {
    if (text.front() == ' ' || text.front() == '\t') {
      text.remove_prefix(1);
    } else if (text.back() == ' ' || text.back() == '\t') {
      text.remove_suffix(1);
    } else if (text.front() == no_break.front() && text.starts_with(no_break)) {
      text.remove_prefix(no_break.size());
    } else if (text.back() == no_break.back() && text.ends_with(no_break)) {
      text.remove_suffix(no_break.size());
    } else {
      break;
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view marks) {
  std::vector<std::string_view> pieces;
  for (std::size_t first = 0; first < text.size();) {
    const std::size_t last = std::min(text.find_first_of(marks, first), text.size());
    if (last > first) pieces.push_back(text.substr(first, last - first));
    first = last + 1;
  }
  return pieces;
}

std::string joined(const std::vector<std::string>& words, std::string_view glue) {
  std::string result;
  for (const std::string& word : words) {
    if (&word != words.data()) result += glue;
    result += word;
  }
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result = "\"";
  for (const char c : text.substr(0, longest)) result += c >= '\0' && c < ' ' ? ' ' : c;
  return result + (text.size() > longest ? "...\"" : "\"");
}

std::string grouped(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

Character first_character(std::string_view text) {
  constexpr Character invalid{0, 1};
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto size = static_cast<std::size_t>(std::countl_one(lead));
  if (size == 0) return {lead, 1};
  if (size == 1 || size > 4 || size > text.size()) return invalid;
  char32_t code = lead & (0x7f >> size);
  for (std::size_t i = 1; i < size; ++i) {
    if ((text[i] & 0xc0) != 0x80) return invalid;
    code = code << 6 | (text[i] & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool valid = code >= least.at(size) && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return valid ? Character{code, size} : invalid;
}

std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

}  // namespace ifcsdf::points

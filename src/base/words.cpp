#include "base/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "ifcsdf/error.h"

namespace ifcsdf {

std::string_view stripped(std::string_view text) {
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
  std::string start{text.substr(0, 2 * longest)};
  std::replace(start.begin(), start.end(), '\t', ' ');
  return '"' + abridged(start, longest) + '"';
}

std::string grouped(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string counted(std::uint64_t count, std::string_view noun) {
  const bool is_sibilant = noun.ends_with("sh") || noun.ends_with("ch") || noun.ends_with('s');
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : is_sibilant ? "es" : "s");
}

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t few = 3;
  const std::size_t count = names.size();
  if (count <= few + 1) return joined(names, ", ");
  names.resize(few);
  return fmt::format("{} and {} more", joined(names, ", "), grouped(count - few));
}

std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

std::string checked_extension(const std::filesystem::path& path, std::string_view extensions) {
  std::string extension = extension_of(path);
  const std::vector<std::string_view> allowed = split(extensions, ", ");
  if (std::ranges::count(allowed, extension) == 0) {
    throw Error{path.string() + " must end in " + (allowed.size() > 1 ? "one of " : "") +
                std::string{extensions}};
  }
  return extension;
}

}  // namespace ifcsdf

#include "points/ply/header.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/words.h"
#include "points/reader.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t max_ply_line = std::size_t{1} << 16;
constexpr std::size_t max_ply_header = std::size_t{1} << 28;

std::optional<ScalarType> ply_type(std::string_view name) {
  constexpr std::array<std::string_view, 10> sized{"uint8",   "int8",   "uint16", "int16",
                                                   "uint32",  "int32",  "uint64", "int64",
                                                   "float32", "float64"};
  for (std::size_t i = 0; i < sized.size(); ++i) {
    if (name == ply_types.at(i) || name == sized.at(i)) return static_cast<ScalarType>(i);
  }
  return {};
}

/// Nothing if the words are no property.
std::optional<PlyHeader::Property> parse_property(const std::vector<std::string_view>& words) {
  const bool list = words.size() == 5 && words[1] == "list";
  if (!list && words.size() != 3) return {};
  const std::optional<ScalarType> type = ply_type(words[words.size() - 2]);
  const std::optional<ScalarType> length = list ? ply_type(words[2]) : std::nullopt;
  if (!type || (list && (!length || *length >= ScalarType::u64))) return {};
  return PlyHeader::Property{std::string{words.back()}, *type, length};
}

/// False if the line is not one of a header.
bool add_line(PlyHeader& header, const std::vector<std::string_view>& words) {
  if (words[0] == "format" && words.size() == 3) {
    const auto* found = std::find(ply_encodings.begin(), ply_encodings.end(), words[1]);
    if (found != ply_encodings.end()) {
      header.encoding = static_cast<PlyEncoding>(found - ply_encodings.begin());
    }
    return found != ply_encodings.end();
  }
  if (words[0] == "element" && words.size() == 3) {
    const std::optional<std::uint64_t> count = parse_count(words[2]);
    if (count) header.elements.push_back({std::string{words[1]}, *count});
    return count.has_value();
  }
  if (words[0] != "property" || header.elements.empty()) return false;
  const std::optional<PlyHeader::Property> property = parse_property(words);
  if (property) header.elements.back().properties.push_back(*property);
  return property.has_value();
}

/// What follows the word "ply" and any blanks. Empty if the file starts otherwise.
std::string_view after_signature(Input& input) {
  std::string_view start = input.peek(256);
  if (start.starts_with(utf8_mark)) start.remove_prefix(utf8_mark.size());
  if (!start.starts_with("ply")) return {};
  return start.substr(std::min(start.find_first_not_of(" \t", 3), start.size()));
}

}  // namespace

bool starts_as_ply(Input& input) { return after_signature(input).find_first_of("\r\n") == 0; }

PlyHeader read_ply_header(Input& input) {
  // Binary data may start with a line feed, so each line gives up exactly one line end.
  const std::string_view first_end = after_signature(input);
  const char line_end = first_end.starts_with('\r') && !first_end.starts_with("\r\n") ? '\r' : '\n';
  PlyHeader header;
  bool has_format = false;
  for (std::size_t size = 0; size < max_ply_header;) {
    std::size_t end = input.peek(256).find(line_end);
    if (end == std::string_view::npos) end = input.peek(max_ply_line).find(line_end);
    if (end == std::string_view::npos) {
      input.fail(input.peek(max_ply_line).size() < max_ply_line
                     ? "truncated: the PLY header has no end_header"
                     : fmt::format("line {} is past the limit of {} bytes", header.lines + 1,
                                   max_ply_line));
    }
    const std::string line = input.take(end + 1, "its header");
    size += std::max<std::size_t>(line.size(), 32);  // Even a short line takes that much to keep.
    const std::vector<std::string_view> words = split(line, " \t\r\n");
    if (++header.lines == 1 || words.empty()) continue;
    if (words[0] == "end_header") {
      if (!has_format) input.fail("the PLY header has no format line");
      return header;
    }
    has_format |= words[0] == "format";
    if (words[0] == "comment" || words[0] == "obj_info") {
      // An output repeats the comment, where a stray line end would start a line of its header.
      std::string& comment = header.comments.emplace_back(words[0].begin(), words.back().end());
      std::ranges::replace_if(
          comment, [](char c) { return c == '\r' || c == '\n'; }, ' ');
    } else if (!add_line(header, words)) {
      input.fail(fmt::format("line {}: {} has no place in a PLY header", header.lines,
                             excerpt(stripped(line.substr(0, end)))));
    } else if (header.elements.size() > max_columns ||
               (!header.elements.empty() &&
                header.elements.back().properties.size() > max_columns)) {
      input.fail(fmt::format("past the limit of {} elements or properties", max_columns));
    }
  }
  input.fail(fmt::format("the PLY header is past the limit of {} bytes", max_ply_header));
}

}  // namespace ifcsdf::points

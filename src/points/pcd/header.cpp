#include "points/pcd/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "base/text.h"
#include "base/words.h"
#include "points/pcd/pcd.h"
#include "points/reader.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t max_pcd_header = std::size_t{1} << 20;

/// A line's first word in capitals, or nothing if PCD has no such line. COLUMNS is the name that
/// FIELDS had at first.
std::string pcd_keyword(std::string_view word) {
  constexpr std::array<std::string_view, 10> known{"VERSION", "FIELDS", "SIZE",   "TYPE",
                                                   "COUNT",   "WIDTH",  "HEIGHT", "VIEWPOINT",
                                                   "POINTS",  "DATA"};
  const std::string keyword = upper_case(word);
  if (keyword == "COLUMNS") return "FIELDS";
  return std::count(known.begin(), known.end(), keyword) != 0 ? keyword : std::string{};
}

/// The words of each line of a header, by its keyword.
class PcdEntries {
 public:
  PcdEntries(Input& input, LineReader& lines) : input_{input} {
    while (!has("DATA")) {
      const std::span<const NumberedLine> next = lines.take(1, 1);
      if (next.empty()) input.fail("truncated: the PCD header has no DATA line");
      if (input.position() > max_pcd_header)
        input.fail("the PCD header is past the limit of 1 MiB");
      const std::vector<std::string_view> words = split(next[0].text, " \t");
      const std::string keyword = pcd_keyword(words.at(0));
      if (keyword.empty() || has(keyword)) {
        lines.fail(next[0], fmt::format("{} has no place in a PCD header", excerpt(next[0].text)));
      }
      entries_[keyword] = {{words.begin() + 1, words.end()}, next[0].number};
    }
    lines.finish_line();
  }

  [[nodiscard]] bool has(const std::string& keyword) const { return entries_.contains(keyword); }

  [[nodiscard]] const std::vector<std::string>& words(const std::string& keyword) const {
    if (!has(keyword)) input_.fail(fmt::format("the PCD header has no {} line", keyword));
    return entries_.at(keyword).words;
  }

  /// Exactly `count` words, which are all `unset` if there is no such line.
  [[nodiscard]] std::vector<std::string> words(const std::string& keyword, std::size_t count,
                                               const std::string& unset) const {
    std::vector<std::string> found = has(keyword) ? words(keyword) : std::vector(count, unset);
    if (found.size() != count) {
      fail(keyword, fmt::format("has {} values, and should have {}", found.size(), count));
    }
    return found;
  }

  [[nodiscard]] std::uint64_t count(const std::string& keyword, std::string_view word) const {
    const std::optional<std::uint64_t> value = parse_count(word);
    if (!value) fail(keyword, fmt::format("has {}, which is no count", excerpt(word)));
    return *value;
  }

  /// The only value of a line, or 1 if there is no such line.
  [[nodiscard]] std::uint64_t count(const std::string& keyword) const {
    return count(keyword, words(keyword, 1, "1")[0]);
  }

  [[noreturn]] void fail(const std::string& keyword, std::string_view cause) const {
    input_.fail(fmt::format("line {}: {} {}", entries_.at(keyword).line, keyword, cause));
  }

 private:
  struct Entry {
    std::vector<std::string> words;
    std::uint64_t line = 0;
  };

  Input& input_;
  std::map<std::string, Entry> entries_;
};

std::vector<PcdHeader::Field> pcd_fields(const PcdEntries& entries) {
  // In the order of ScalarType.
  constexpr std::array<std::string_view, 10> known{"U1", "I1", "U2", "I2", "U4",
                                                   "I4", "U8", "I8", "F4", "F8"};
  const std::vector<std::string>& names = entries.words("FIELDS");
  const std::vector<std::string> sizes = entries.words("SIZE", names.size(), "4");
  const std::vector<std::string> types = entries.words("TYPE", names.size(), "F");
  const std::vector<std::string> counts = entries.words("COUNT", names.size(), "1");
  std::vector<PcdHeader::Field> fields;
  std::uint64_t values = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string code = upper_case(types[i]) + sizes[i];
    // The Point Cloud Library writes a bool as a byte of type B.
    const auto* type = std::find(known.begin(), known.end(), code == "B1" ? "U1" : code);
    if (type == known.end()) {
      entries.fail("FIELDS", fmt::format("has {} of type {} and size {}, which is no number",
                                         excerpt(names[i]), excerpt(types[i]), excerpt(sizes[i])));
    }
    const std::uint64_t count = entries.count("COUNT", counts[i]);
    if (count > max_columns || (values += count) > max_columns) {
      entries.fail("FIELDS", fmt::format("is past the limit of {} values", max_columns));
    }
    if (count > 0)
      fields.push_back({names[i], static_cast<ScalarType>(type - known.begin()), count});
  }
  return fields;
}

std::uint64_t pcd_points(const PcdEntries& entries, const Warn& warn) {
  if (!entries.has("WIDTH")) {
    (void)entries.words("POINTS");
    return entries.count("POINTS");
  }
  const std::uint64_t width = entries.count("WIDTH");
  const std::uint64_t height = entries.count("HEIGHT");
  if (height != 0 && width > UINT64_MAX / height) {
    entries.fail("WIDTH", "times HEIGHT is larger than any file");
  }
  const std::uint64_t points = entries.has("POINTS") ? entries.count("POINTS") : width * height;
  if (points != width * height) {
    warn(fmt::format("the header counts both {} and {} by {} points, and the first is believed",
                     points, width, height));
  }
  return points;
}

/// Programs disagree on whether the points are before or after this pose. The Point Cloud Library's
/// reader does not move them, and its normals turn towards the viewpoint as a place among them.
std::optional<glm::dvec3> pcd_viewpoint(const PcdEntries& entries, const Warn& warn) {
  if (!entries.has("VIEWPOINT")) return {};
  std::vector<double> pose;  // A translation, and a quaternion that starts with w.
  for (const std::string& word : entries.words("VIEWPOINT", 7, "")) {
    pose.push_back(parse_number(word).value_or(NAN));
    if (!std::isfinite(pose.back())) {
      entries.fail("VIEWPOINT", fmt::format("has {}, which is no finite number", excerpt(word)));
    }
  }
  const glm::dvec3 position{pose[0], pose[1], pose[2]};
  if (position == glm::dvec3{0} && pose[4] == 0 && pose[5] == 0 && pose[6] == 0) return {};
  warn(
      "its VIEWPOINT does not move the points: if they are in the scanner's frame, pose them with "
      "--transform");
  return position;
}

}  // namespace

bool starts_as_pcd(std::string_view text) {
  bool has_fields = false;
  for (const std::string_view line : split(text, "\n")) {
    if (!has_content(line)) continue;
    const std::string keyword = pcd_keyword(split(line, " \t").at(0));
    if (keyword.empty() || keyword == "DATA") return has_fields && !keyword.empty();
    has_fields |= keyword == "FIELDS";
  }
  return false;
}

PcdHeader read_pcd_header(Input& input, LineReader& lines, const Warn& warn) {
  const PcdEntries entries{input, lines};
  constexpr std::array<std::string_view, 3> kinds{"ascii", "binary", "binary_compressed"};
  const auto* kind =
      std::find(kinds.begin(), kinds.end(), lower_case(entries.words("DATA", 1, "")[0]));
  if (kind == kinds.end()) entries.fail("DATA", "must be ascii, binary or binary_compressed");
  return {pcd_fields(entries), pcd_points(entries, warn), pcd_viewpoint(entries, warn),
          static_cast<PcdHeader::Data>(kind - kinds.begin())};
}

}  // namespace ifcsdf::points

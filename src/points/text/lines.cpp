#include "points/text/lines.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/assert.h"
#include "points/text/csv.h"

namespace ifcsdf::points {

std::span<const NumberedLine> LineReader::take(std::size_t most, std::size_t step) {
  IFCSDF_EXPECT(most > 0 && step > 0);
  constexpr std::size_t max_line_size = std::size_t{1} << 20;
  lines_.clear();
  for (std::size_t searched = used_; lines_.size() < most;) {
    const std::size_t end = text_.find('\n', searched);
    if (std::min(end, text_.size()) - used_ > max_line_size) {
      fail({{}, lines_passed_ + 1}, "past the limit of 1 MiB");
    }
    if (end == std::string::npos) {
      if (!lines_.empty()) break;
      text_.erase(0, std::exchange(used_, 0));
      searched = text_.size();
      if (!decoder_.append(text_, step)) break;
      continue;
    }
    const NumberedLine line{std::string_view{text_}.substr(used_, end - used_), ++lines_passed_};
    if (has_content(line.text)) lines_.push_back(line);
    searched = used_ = end + 1;
  }
  return lines_;
}

void LineReader::fail(const NumberedLine& line, std::string_view cause) const {
  input_.fail(fmt::format("line {}: {}", line.number, cause));
}

std::string peek_lines(Input& input, std::size_t size) {
  IFCSDF_EXPECT(size % sizeof(char32_t) == 0);
  Input copy{open_bytes(std::string{input.peek(size)}), input.name()};
  std::string text;
  TextDecoder{copy}.append(text, size);
  return text;
}

bool has_content(std::string_view line) {
  if (!line.empty() && ((line[0] >= '0' && line[0] <= '9') || line[0] == '-')) return true;
  return line.find_first_not_of(" \t\x1a") != std::string_view::npos && !is_comment(line);
}

}  // namespace ifcsdf::points

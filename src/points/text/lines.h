// The lines of a format that is text with a fixed structure, such as PTX, in any encoding.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "points/text/decoder.h"

namespace ifcsdf::points {

struct NumberedLine {
  std::string_view text;
  std::uint64_t number;
};

/// Hands out lines in batches, which can be parsed in parallel. Empty lines and comments are
/// skipped.
class LineReader {
 public:
  explicit LineReader(Input& input) : input_{input}, decoder_{input} {}

  /// From 1 to `most` lines, or none at the end. They last until the next call. When it runs out of
  /// text, it reads `step` bytes at a time: with 1 it takes nothing after the line from the input.
  [[nodiscard]] std::span<const NumberedLine> take(std::size_t most, std::size_t step);

  /// Leaves the input after the end of the last line, if that was taken with a step of 1.
  void finish_line() { decoder_.finish_line(); }

  /// Throws an Error that names the file and the line.
  [[noreturn]] void fail(const NumberedLine& line, std::string_view cause) const;

 private:
  Input& input_;
  TextDecoder decoder_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t lines_passed_ = 0;
  std::vector<NumberedLine> lines_;
};

/// The lines in the next `size` bytes as UTF-8, of which the last may be cut short. They stay
/// unread.
[[nodiscard]] std::string peek_lines(Input& input, std::size_t size);

/// Whether a line is neither empty nor a comment.
[[nodiscard]] bool has_content(std::string_view line);

}  // namespace ifcsdf::points

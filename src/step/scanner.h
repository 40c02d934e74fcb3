// The lexical level of STEP text: finds the `;` that ends each statement, passing over strings and
// comments.
#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "base/assert.h"

namespace ifcsdf::step {

/// Cuts ISO 10303-21 text into statements.
class Scanner {
 public:
  /// The few statements that hold a comment or a line break are copied to `copies` without them.
  Scanner(std::string_view text, std::deque<std::string>& copies)
      : text_{text}, at_{text.data()}, start_{at_}, copies_{copies} {}

  void skip_to(std::size_t offset) {
    IFCSDF_EXPECT(offset <= text_.size());
    at_ = text_.data() + offset;
  }

  /// All that is left, from the start of the next statement.
  [[nodiscard]] std::string_view rest();

  /// The next statement with its `;`. Throws Error if the text ends first.
  [[nodiscard]] std::string_view next();

  [[nodiscard]] bool saw_line_comment() const { return saw_line_comment_; }

  /// Throws an Error that names the line of the latest statement.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[nodiscard]] const char* end() const { return text_.data() + text_.size(); }
  [[nodiscard]] bool at_comment() const;
  void skip_comment();

  std::string_view text_;
  const char* at_;
  const char* start_;
  std::deque<std::string>& copies_;
  bool saw_line_comment_ = false;
};

}  // namespace ifcsdf::step

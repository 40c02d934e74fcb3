// Hides the encoding and the line ends of a text file from the code that parses it.
#pragma once

#include <string>

#include "base/unicode.h"
#include "points/input.h"

namespace ifcsdf::points {

/// Turns UTF-8, UTF-16 or UTF-32 with any line ending into UTF-8 whose lines all end in '\n'.
/// Bytes of other encodings pass unchanged.
class TextDecoder {
 public:
  explicit TextDecoder(Input& input);

  /// Appends the text of about `count` more bytes. False if there was none left.
  bool append(std::string& to, std::size_t count);

  /// Skips the rest of a line end, where bytes that are not text follow.
  void finish_line();

 private:
  void append_wide(std::string& to, std::size_t count);
  void unify_line_ends(std::string& text, std::size_t first);

  Input& input_;
  Encoding encoding_;
  char32_t high_surrogate_ = 0;
  bool after_return_ = false;
  bool line_open_ = false;
};

}  // namespace ifcsdf::points

#include "points/text/decoder.h"

#include <utility>

namespace ifcsdf::points {

TextDecoder::TextDecoder(Input& input) : input_{input}, encoding_{Encoding::of(input.peek(4))} {
  input.skip(encoding_.mark_size, "its byte-order mark");
}

bool TextDecoder::append(std::string& to, std::size_t count) {
  if (input_.peek(1).empty()) {
    if (line_open_) to += '\n';
    return std::exchange(line_open_, false);
  }
  const std::size_t first = to.size();
  if (encoding_.unit_size == 1) {
    input_.append(to, count);
  } else {
    append_wide(to, count);
  }
  unify_line_ends(to, first);
  if (to.size() > first) line_open_ = to.back() != '\n';
  return true;
}

void TextDecoder::finish_line() {
  if (std::exchange(after_return_, false) && input_.peek(1) == "\n") input_.skip(1, "a line end");
}

void TextDecoder::append_wide(std::string& to, std::size_t count) {
  std::string bytes;
  input_.append(bytes, (count / encoding_.unit_size + 1) * encoding_.unit_size);
  if (bytes.size() % encoding_.unit_size != 0) {
    input_.fail("truncated: the file ends inside a character");
  }
  encoding_.append(to, bytes, high_surrogate_);
}

void TextDecoder::unify_line_ends(std::string& text, std::size_t first) {
  if (!after_return_ && text.find('\r', first) == std::string::npos) return;
  char* out = text.data() + first;
  bool after_return = after_return_;
  for (const char c : std::string_view{text}.substr(first)) {
    if (c != '\n' || !after_return) *out++ = c == '\r' ? '\n' : c;
    after_return = c == '\r';
  }
  after_return_ = after_return;
  text.resize(out - text.data());
}

}  // namespace ifcsdf::points

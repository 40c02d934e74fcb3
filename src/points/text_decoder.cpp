#include "points/text_decoder.h"

#include <utility>

namespace ifcsdf::points {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xfffd;

void append_utf8(std::string& to, char32_t code) {
  if (code < 0x80) {
    to += static_cast<char>(code);
    return;
  }
  if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) code = replacement;
  const int tail = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  to += static_cast<char>((0xff80 >> tail) | (code >> (6 * tail)));
  for (int i = tail - 1; i >= 0; --i) to += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

}  // namespace

TextDecoder::TextDecoder(Input& input) : input_{input} {
  const std::string start{input.peek(4)};
  const auto take_mark = [&](std::string_view mark, std::size_t unit_size, bool big_endian) {
    if (!start.starts_with(mark)) return false;
    input.skip(mark.size(), "its byte-order mark");
    unit_size_ = unit_size;
    big_endian_ = big_endian;
    return true;
  };
  if (take_mark("\xef\xbb\xbf", 1, false) || take_mark("\xff\xfe\0\0"sv, 4, false) ||
      take_mark("\0\0\xfe\xff"sv, 4, true) || take_mark("\xff\xfe", 2, false) ||
      take_mark("\xfe\xff", 2, true) || start.size() < 4) {
    return;
  }
  // UTF-16 with no mark: every other byte of ASCII is zero.
  const auto zero = [&](int i) { return start[i] == '\0'; };
  if (zero(0) == zero(2) && zero(1) == zero(3) && zero(0) != zero(1)) {
    unit_size_ = 2;
    big_endian_ = zero(0);
  }
}

bool TextDecoder::append(std::string& to, std::size_t count) {
  if (input_.peek(1).empty()) {
    if (line_open_) to += '\n';
    return std::exchange(line_open_, false);
  }
  const std::size_t first = to.size();
  if (unit_size_ == 1) {
    input_.append(to, count);
  } else {
    append_wide(to, count);
  }
  unify_line_ends(to, first);
  if (to.size() > first) line_open_ = to.back() != '\n';
  return true;
}

void TextDecoder::append_wide(std::string& to, std::size_t count) {
  std::string bytes;
  input_.append(bytes, (count / unit_size_ + 1) * unit_size_);
  if (bytes.size() % unit_size_ != 0) input_.fail("truncated: the file ends inside a character");
  for (std::size_t at = 0; at < bytes.size(); at += unit_size_) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_size_; ++i) {
      code =
          code << 8 | static_cast<std::uint8_t>(bytes[at + (big_endian_ ? i : unit_size_ - 1 - i)]);
    }
    const char32_t high = std::exchange(high_surrogate_, 0);
    if (high != 0 && code >= 0xdc00 && code < 0xe000) {
      code = 0x10000 + ((high - 0xd800) << 10) + (code - 0xdc00);
    } else if (high != 0) {
      append_utf8(to, replacement);
    }
    if (code >= 0xd800 && code < 0xdc00) {
      high_surrogate_ = code;
    } else {
      append_utf8(to, code);
    }
  }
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

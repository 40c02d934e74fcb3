#include "step/scanner.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "base/assert.h"
#include "ifcsdf/error.h"
#include "step/text.h"

namespace ifcsdf::step {
namespace {

/// Whether a byte may change how those after it are read. It takes one byte, or a vector of them.
template <class Bytes>
auto is_structural(Bytes c) {
  return (c == ';') | (c == '\'') | (c == '/') | (c == '=') | (c == '\n') | (c == '\r');
}

/// The first byte that `is_structural`, or `end`. Looks at sixteen bytes at a time.
const char* find_structural(const char* at, const char* end) {
  using Bytes = char __attribute__((vector_size(16)));
  for (; std::endian::native == std::endian::little && end - at >= 16; at += 16) {
    Bytes bytes;
    std::memcpy(&bytes, at, sizeof bytes);
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(is_structural(bytes));
    if (low != 0) return at + std::countr_zero(low) / 8;
    if (high != 0) return at + 8 + std::countr_zero(high) / 8;
  }
  while (at < end && is_structural(*at) == 0) ++at;
  return at;
}

bool is_line_break(char c) { return c == '\n' || c == '\r'; }

bool has_line_break(std::string_view text) {
  return text.find('\n') != text.npos || text.find('\r') != text.npos;
}

}  // namespace

bool Scanner::at_comment() const {
  return end() - at_ >= 2 && at_[0] == '/' && (at_[1] == '*' || at_[1] == '/');
}

void Scanner::skip_comment() {
  IFCSDF_EXPECT(at_comment());
  if (at_[1] == '/') {
    at_ = std::find_if(at_, end(), is_line_break);
    saw_line_comment_ = true;
    return;
  }
  const std::size_t close = text_.find("*/", at_ + 2 - text_.data());
  if (close == text_.npos) fail("the file is truncated: a comment never ends");
  at_ = text_.data() + close + 2;
}

std::string_view Scanner::rest() {
  while (true) {
    while (at_ < end() && static_cast<unsigned char>(*at_) <= ' ') ++at_;
    start_ = at_;
    if (!at_comment()) return {at_, end()};
    skip_comment();
  }
}

std::string_view Scanner::next() {
  const char* kept = rest().data();  // Where the text not yet in `copy` starts.
  std::string copy;
  bool has_break = false;
  bool has_equals = false;
  while ((at_ = find_structural(at_, end())) < end() && *at_ != ';') {
    if (at_comment()) {
      copy.append(kept, at_);
      skip_comment();
      kept = at_;
      continue;
    }
    if (*at_ == '\'') {
      const char* close = closing_quote(at_ + 1, end());
      if (close == end()) fail("the file is truncated: a string never ends");
      has_break = has_break || has_line_break({at_, close});
      at_ = close;
    } else if (*at_ == '=') {
      if (has_equals) fail("a record runs into the next: a ';' or an apostrophe is missing");
      has_equals = true;
    } else {
      has_break = has_break || is_line_break(*at_);
    }
    ++at_;
  }
  if (at_ == end()) fail("the file is truncated: it ends before END-ISO-10303-21");
  ++at_;
  if (kept == start_ && !has_break) return {start_, at_};
  // Writers that wrap lines break them anywhere, even within a number or a string.
  std::erase_if(copy.append(kept, at_), is_line_break);
  return copies_.emplace_back(std::move(copy));
}

void Scanner::fail(std::string_view cause) const {
  std::size_t line = 1;
  for (const char* at = text_.data(); at < start_; ++at) {
    if (*at == '\n' || (*at == '\r' && (at + 1 == end() || at[1] != '\n'))) ++line;
  }
  throw Error{"line " + std::to_string(line) + ": " + std::string{cause}};
}

}  // namespace ifcsdf::step

// UTF-8, UTF-16 and UTF-32, for the readers of text files.
#pragma once

#include <string>
#include <string_view>

namespace ifcsdf {

inline constexpr char32_t replacement_character = 0xFFFD;
inline constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

struct Character {
  char32_t code;  ///< 0 for a byte that is not UTF-8.
  std::size_t size;
};

/// Of text that is not empty.
[[nodiscard]] Character first_character(std::string_view text);

/// How many bytes at the start of the text are valid UTF-8.
[[nodiscard]] std::size_t utf8_prefix_size(std::string_view text);

/// Appends U+FFFD if `code` is no character.
void append_utf8(std::string& text, char32_t code);

/// Appends a UTF-16 code unit. `pending` carries the first half of a surrogate pair to the next.
void append_utf16(std::string& text, char32_t unit, char32_t& pending);

/// One spelling for all texts that read the same: in normalisation form C, with no invisible
/// characters, with plain hyphens, and with one plain space for each inner run of any spaces. Text
/// that is not UTF-8 stays as it is.
[[nodiscard]] std::string canonical_text(std::string_view text);

[[nodiscard]] bool is_currency_sign(char32_t code);

/// UTF-16, UTF-32, or with units of one byte anything else.
struct Encoding {
  std::size_t unit_size = 1;
  bool big_endian = false;
  std::size_t mark_size = 0;  ///< Of the byte-order mark.

  /// Told from a file's first four bytes: by a byte-order mark, or else by the zeros in ASCII.
  [[nodiscard]] static Encoding of(std::string_view start);

  /// Appends whole units of UTF-16 or UTF-32 as UTF-8. `pending` is as for `append_utf16`.
  void append(std::string& text, std::string_view bytes, char32_t& pending) const;
};

}  // namespace ifcsdf

// A cursor that parses a record's parameters in place. The record's `;` is the sentinel that ends
// each scan.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/assert.h"
#include "step/text.h"

namespace ifcsdf::step {

/// A place in a record's parameters. Nothing is parsed until it is asked for, and nothing is kept,
/// so walk a long list with `next` rather than by index. A getter of the wrong kind gives nothing.
class Value {
 public:
  /// `text` starts at the value, holds no comment or line break, and ends with the record's `;`.
  explicit Value(std::string_view text) : at_{text.data()}, last_{&text.back()} {
    IFCSDF_EXPECT(*last_ == ';');
  }

  /// Whether this is the place after a list's last item.
  [[nodiscard]] bool at_end() const { return *at_ == ')' || at_ == last_; }

  /// `$`, `*`, or nothing at all.
  [[nodiscard]] bool unset() const { return *at_ == '$' || *at_ == '*' || *at_ == ',' || at_end(); }
  [[nodiscard]] bool is_list() const { return *at_ == '('; }
  [[nodiscard]] bool is_reference() const { return *at_ == '#'; }

  /// The first item of what `is_list`.
  [[nodiscard]] Value first() const {
    IFCSDF_EXPECT(is_list());
    return moved_to(at_ + 1);
  }
  [[nodiscard]] Value next() const;

  /// The KEYWORD of `KEYWORD(value)`, as written, or nothing.
  [[nodiscard]] std::string_view type() const;

  /// The value of `KEYWORD(value)`, or any other value itself.
  [[nodiscard]] Value untyped() const;

  /// A finite real or integer, however loosely written.
  [[nodiscard]] std::optional<double> number() const;
  [[nodiscard]] std::optional<std::uint64_t> reference() const;

  /// The NAME of `.NAME.`, as written, or nothing.
  [[nodiscard]] std::string_view enumeration() const;
  [[nodiscard]] std::optional<Text> text() const;

  /// Appends the bytes of a binary. False if this is none.
  bool append_binary(std::vector<std::uint8_t>& bytes) const;

 private:
  [[nodiscard]] Value moved_to(const char* at) const {
    Value result = *this;
    for (result.at_ = at; *result.at_ == ' ' || *result.at_ == '\t';) ++result.at_;
    return result;
  }

  [[nodiscard]] bool ends_at(const char* at) const;

  const char* at_;
  const char* last_;
};

}  // namespace ifcsdf::step

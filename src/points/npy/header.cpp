#include "points/npy/header.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/assert.h"
#include "base/unicode.h"
#include "base/words.h"
#include "points/reader.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

constexpr std::array<std::string_view, 10> npy_types{"u1", "i1", "u2", "i2", "u4",
                                                     "i4", "u8", "i8", "f4", "f8"};
constexpr std::size_t max_npy_header = std::size_t{1} << 16;

/// A recursive-descent parser of the Python dictionary that describes the array.
class NpyParser {
 public:
  NpyParser(std::string_view text, const Input& input) : text_{text}, input_{input} {}

  NpyHeader run() {
    bool has_shape = false;
    list('{', '}', [&] {
      const std::string key = string();
      expect(":");
      if (key == "descr") {
        describe();
      } else if (key == "fortran_order") {
        header_.fortran_order = accept("True");
        if (!header_.fortran_order) expect("False");
      } else if (key == "shape" && !has_shape) {
        list('(', ')', [&] { header_.shape.push_back(count()); });
        has_shape = true;
      } else {
        damaged();
      }
    });
    if (!has_shape || header_.fields.empty()) damaged();
    return header_;
  }

 private:
  [[noreturn]] void damaged() const {
    input_.fail(
        fmt::format("the npy header is damaged, or lacks something, at {}", excerpt(text_)));
  }

  bool accept(std::string_view token) {
    text_ = stripped(text_);
    if (!text_.starts_with(token)) return false;
    text_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) damaged();
  }

  template <class Item>
  void list(char open, char close, const Item& item) {
    expect({&open, 1});
    while (!accept({&close, 1})) {
      item();
      if (!accept(",")) return expect({&close, 1});
    }
  }

  /// Other escapes than those of a backslash or a quote are of characters that cannot be printed,
  /// and stay as they are.
  std::string string() {
    const char quote = accept("'") ? '\'' : (expect("\""), '"');
    std::string content;
    for (; !text_.starts_with(quote); text_.remove_prefix(1)) {
      if (text_.size() < 2) damaged();
      if (text_[0] == '\\' && (text_[1] == '\\' || text_[1] == quote)) text_.remove_prefix(1);
      content += text_[0];
    }
    text_.remove_prefix(1);
    return content;
  }

  /// A name, or a title and a name in brackets.
  std::string field_name() {
    if (!accept("(")) return string();
    string();
    expect(",");
    std::string name = string();
    expect(")");
    return name;
  }

  std::uint64_t count() {
    const std::string_view digits = text_.substr(0, text_.find_first_not_of("0123456789"));
    const std::optional<std::uint64_t> value = parse_count(digits);
    if (!value) damaged();
    text_.remove_prefix(digits.size());
    accept("L");  // As Python 2 wrote them.
    return *value;
  }

  void describe() {
    if (header_.item_size != 0) damaged();
    header_.structured = stripped(text_).starts_with('[');
    if (!header_.structured) return add_field("", string());
    list('[', ']', [&] {
      expect("(");
      const std::string name = field_name();
      expect(",");
      if (!stripped(text_).starts_with('[')) add_field(name, string());
      if (!accept(")")) {
        input_.fail(fmt::format("the field {} is not a single number", excerpt(name)));
      }
    });
  }

  void add_field(std::string_view name, std::string_view type) {
    const std::string_view kind = type.substr(type.find_first_of("<>|=") == 0);
    if (header_.structured && name.empty() && kind.starts_with('V')) {
      const std::uint64_t padding = parse_count(kind.substr(1)).value_or(UINT64_MAX);
      if (padding > max_npy_header) damaged();
      header_.item_size += padding;
      return;
    }
    const auto* found = std::find(npy_types.begin(), npy_types.end(), kind == "b1" ? "u1" : kind);
    if (found == npy_types.end()) {
      input_.fail(
          fmt::format("the type {} is not an integer, a float32 or a float64", excerpt(type)));
    }
    const Attribute field{std::string{name}, static_cast<ScalarType>(found - npy_types.begin()),
                          header_.item_size};
    if (header_.fields.size() == max_columns) {
      input_.fail(fmt::format("past the limit of {} fields", max_columns));
    }
    header_.fields.push_back(field);
    if (type.starts_with('>')) header_.big_endian_fields.push_back(field);
    header_.item_size += size_of(field.type);
  }

  std::string_view text_;
  const Input& input_;
  NpyHeader header_;
};

}  // namespace

NpyHeader read_npy_header(Input& input) {
  const std::string start = input.take(npy_signature.size() + 2, "its header");
  const int version = static_cast<std::uint8_t>(start[npy_signature.size()]);
  if (version < 1 || version > 3) input.fail(fmt::format("npy version {} is unknown", version));
  std::string length = input.take(version == 1 ? 2 : 4, "its header");
  length.resize(4);
  const auto size = load<std::uint32_t>(length.data());
  if (size > max_npy_header) {
    input.fail(fmt::format("the npy header is past the limit of {} bytes", max_npy_header));
  }
  std::string text = input.take(size, "its header");
  if (version < 3) {  // The text is Latin-1.
    for (const unsigned char c : std::exchange(text, {})) append_utf8(text, c);
  }
  return NpyParser{text, input}.run();
}

std::string_view npy_type(ScalarType type) { return npy_types.at(static_cast<std::size_t>(type)); }

}  // namespace ifcsdf::points

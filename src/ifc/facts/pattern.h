// A regular expression in a filter. RE2 matches it, in time that is linear in the text.
#pragma once

#include <memory>
#include <string_view>

namespace re2 {
class RE2;
}

namespace ifcsdf::ifc {

class Pattern {
 public:
  /// Takes Python's syntax, less look-around and back-references. Throws Error with the cause.
  explicit Pattern(std::string_view expression);

  /// Whether the text begins with a match, as for Python's `re.match`.
  [[nodiscard]] bool matches(std::string_view text) const;

 private:
  std::shared_ptr<const re2::RE2> compiled_;
};

}  // namespace ifcsdf::ifc

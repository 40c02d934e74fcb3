// Parses a filter. Its grammar is that of IfcOpenShell's selector, which has no nesting:
//
//   IfcWall, IfcSlab, material=concrete  +  IfcDoor, ! 325Q7Fhnf67OZC$$r43uzK
//   '-----'           '---------------'     '-------------------------------'
//    facet                 facet                        facet list
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ifc/facts/pattern.h"
#include "ifc/schema.h"

namespace ifcsdf::ifc {

/// A name or a value, as it is written without its quotes or slashes.
struct Term {
  enum class Kind : std::uint8_t { text, pattern, null, truth, falsehood };

  Kind kind = Kind::text;
  std::string text{};
  std::optional<Pattern> pattern{};

  [[nodiscard]] bool matches(std::string_view name) const {
    return pattern ? pattern->matches(name) : name == text;
  }
};

enum class Comparison : std::uint8_t { equal, contains, less, at_most, greater, at_least };

struct Facet {
  enum class Kind : std::uint8_t {
    word,  ///< A class or a GlobalId, which adds to a list or takes from it. All others narrow it.
    attribute,
    property,
    type,
    material,
    classification,
    location,
    group,
    parent,
    file,
    layer,   ///< layer:NAME
    storey,  ///< storey:NAME
  };

  Kind kind = Kind::word;
  std::size_t at = 0;  ///< Where it starts in the filter, in bytes.
  bool is_negated = false;
  Term name{};  ///< The word, or all that stands before the comparison but a property's set.
  Term set{};
  Class type = unknown_class;  ///< Of a word.
  Comparison comparison = Comparison::equal;
  Term value{};
};

struct FacetList {
  std::string text;
  std::vector<Facet> facets;
};

/// Throws Error, which names the place and the cause.
[[nodiscard]] std::vector<FacetList> parse_filter(std::string_view filter);

/// 'the filter "...", at character 12: `cause`'
[[noreturn]] void fail_in_filter(std::string_view filter, std::size_t at, std::string_view cause);

}  // namespace ifcsdf::ifc

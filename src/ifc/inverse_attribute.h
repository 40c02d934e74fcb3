// Follows references backwards. A file stores only one direction, as from a style to its item; the
// schema calls the other an inverse attribute.
#pragma once

#include <optional>
#include <vector>

#include "ifc/document.h"

namespace ifcsdf::ifc {

/// The inverse of an attribute: for each entity that is referred to, those that refer to it.
class InverseAttribute {
 public:
  /// Follows attribute `index`, a reference or a list of them, of every entity of class `from`.
  /// With `other_end`, that entity is a relationship, and the result is what this attribute of it
  /// refers to.
  InverseAttribute(const Document& document, Class from, int index,
                   std::optional<int> other_end = {});

  /// In the order of their numbers.
  [[nodiscard]] std::vector<Entity> all(Entity target) const;
  [[nodiscard]] std::optional<Entity> first(Entity target) const;

 private:
  struct Reference {
    std::uint64_t target;
    Entity source;
  };

  std::vector<Reference> references_;  ///< Sorted by target.
};

}  // namespace ifcsdf::ifc

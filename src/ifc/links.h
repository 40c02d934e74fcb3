#pragma once

#include <optional>
#include <vector>

#include "ifc/document.h"

namespace ifcsdf::ifc {

/// The inverse of an attribute: for each entity that is referred to, those that refer to it.
class Links {
 public:
  /// Follows attribute `index`, a reference or a list of them, of every entity of class `from`.
  /// With `far_end`, links lead on through that entity to what this attribute of it refers to.
  Links(const Document& document, Class from, int index, std::optional<int> far_end = {});

  /// In the order of their numbers.
  [[nodiscard]] std::vector<Entity> all(Entity target) const;
  [[nodiscard]] std::optional<Entity> first(Entity target) const;

 private:
  struct Link {
    std::uint64_t target;
    Entity source;
  };

  std::vector<Link> links_;  ///< Sorted by target.
};

}  // namespace ifcsdf::ifc

// What the model says of two elements, and so which of their clashes are news.
#pragma once

#include <span>

#include "ifcsdf/element.h"
#include "ifcsdf/pairs.h"

namespace ifcsdf {

/// The elements must outlive it.
class Relations {
 public:
  explicit Relations(std::span<const Element> elements);

  [[nodiscard]] bool holds(ClashRelation relation, std::size_t a, std::size_t b) const;

  /// The first that holds.
  [[nodiscard]] ClashRelation of(std::size_t a, std::size_t b) const;

 private:
  std::span<const Element> elements_;
  bool has_several_files_;
};

/// A whole and its parts are one thing said twice. So the clash of a whole is dropped if one of its
/// parts has one as bad in kind with the same element, or with a part of that.
void drop_repeats_of_wholes(std::span<const Element> elements, std::vector<Clash>& clashes);

}  // namespace ifcsdf

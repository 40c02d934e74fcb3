// Look-up in a sorted list.
#pragma once

#include <algorithm>
#include <span>

namespace ifcsdf {

/// The items whose `member` is `key`, of a list in that order. Clang 14 cannot compile the subrange
/// that `std::ranges::equal_range` returns.
template <class Item, class Key>
[[nodiscard]] std::span<const Item> with_key(std::span<const Item> items, Key Item::*member,
                                             Key key) {
  return {std::ranges::lower_bound(items, key, {}, member),
          std::ranges::upper_bound(items, key, {}, member)};
}

}  // namespace ifcsdf

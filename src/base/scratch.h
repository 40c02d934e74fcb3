// Memory for large batches.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <memory>
#include <vector>

namespace ifcsdf {

/// Asks for huge pages where memory is large and untouched: a batch reads and writes it all over,
/// and with small pages most of that time goes to faults and address translation.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    ::madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/// An array whose items start out unset, with one past the end, so that an empty run has an
/// address.
template <class Item>
class Scratch {
 public:
  explicit Scratch(std::size_t count) : items_{std::make_unique_for_overwrite<Item[]>(count + 1)} {
    prefer_huge_pages(items_.get(), count * sizeof(Item));
  }

  Item& operator[](std::size_t i) const { return items_[i]; }

 private:
  std::unique_ptr<Item[]> items_;
};

/// A vector for a batch's answers.
template <class Item>
[[nodiscard]] std::vector<Item> answers_for(std::size_t count) {
  std::vector<Item> items;
  items.reserve(count);
  prefer_huge_pages(items.data(), count * sizeof(Item));
  items.resize(count);
  return items;
}

}  // namespace ifcsdf

// Memory for large batches.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <memory>
#include <vector>

#include "base/parallel.h"

namespace ifcsdf {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Asks for huge pages where memory is large and untouched: a batch reads and writes it all over,
/// and with small pages most of that time goes to faults and address translation.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(huge_page, huge_page, memory, bytes) != nullptr)
    ::madvise(memory, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

/// Has the system clear the pages of large, untouched memory now, in all threads.
inline void populate_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(huge_page, 4 * huge_page, memory, bytes) == nullptr) return;
  for_each_index(0, bytes / huge_page, [&](std::size_t page) {
    ::madvise(static_cast<char*>(memory) + page * huge_page, huge_page, MADV_POPULATE_WRITE);
  });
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

/// Reserves room in an empty vector that is about to be filled.
template <class Item>
void reserve_populated(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  prefer_huge_pages(items.data(), count * sizeof(Item));
  populate_pages(items.data(), count * sizeof(Item));
}

/// A vector for a batch's answers.
template <class Item>
[[nodiscard]] std::vector<Item> answers_for(std::size_t count) {
  std::vector<Item> items;
  reserve_populated(items, count);
  items.resize(count);
  return items;
}

}  // namespace ifcsdf

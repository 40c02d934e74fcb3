// Memoises what is worked out for an entity, since many others may refer to it.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <atomic>
#include <deque>
#include <memory_resource>

#include "ifc/document.h"

namespace ifcsdf::ifc {

/// One value for each entity, shared among threads. Nobody waits for a value: threads that race may
/// each work it out, and all then use the first one inserted. Values never move.
///
/// It is a table in the order of the records, with pages that are made on first use.
template <class Value>
class EntityCache {
 public:
  explicit EntityCache(const Document& document)
      : pages_(document.file().records().size() / page_size + 1) {}

  [[nodiscard]] const Value* find(Entity entity) const {
    const Page* page = pages_[entity.position() / page_size];
    return page != nullptr ? (*page)[entity.position() % page_size].load() : nullptr;
  }

  const Value& insert(Entity entity, Value value) {
    Store& store = stores_.local();
    std::atomic<Page*>& page = pages_[entity.position() / page_size];
    if (page == nullptr) first_of(page, store.pages.emplace_back());
    return first_of((*page)[entity.position() % page_size],
                    store.values.emplace_back(std::move(value)));
  }

  template <class Make>
  const Value& get(Entity entity, const Make& make) {
    const Value* found = find(entity);
    return found != nullptr ? *found : insert(entity, make());
  }

 private:
  static constexpr std::size_t page_size = 512;
  using Page = std::array<std::atomic<Value*>, page_size>;

  /// What one thread has made. Among longer-lived allocations it would leave holes that the system
  /// cannot take back.
  struct Store {
    std::pmr::monotonic_buffer_resource buffer;
    std::pmr::deque<Page> pages{&buffer};
    std::pmr::deque<Value> values{&buffer};
  };

  /// Sets the slot, unless another thread has.
  template <class Item>
  static Item& first_of(std::atomic<Item*>& slot, Item& offered) {
    Item* first = nullptr;
    return slot.compare_exchange_strong(first, &offered) ? offered : *first;
  }

  std::vector<std::atomic<Page*>> pages_;
  tbb::enumerable_thread_specific<Store> stores_;
};

}  // namespace ifcsdf::ifc

// Memoises what is worked out for an entity, since many others may refer to it.
#pragma once

#include <deque>
#include <mutex>
#include <unordered_map>

#include "base/arena.h"
#include "ifc/document.h"

namespace ifcsdf::ifc {

/// One value for each entity, shared among threads. Nobody waits for a value: threads that race may
/// each work it out, and all then use the first one inserted. Values never move.
template <class Value>
class EntityCache {
 public:
  EntityCache() {
    for (std::size_t i = 0; i < shard_count; ++i) shards_.emplace_back(arena_);
  }

  [[nodiscard]] const Value* find(Entity entity) {
    Shard& shard = shard_of(entity);
    const std::lock_guard lock{shard.mutex};
    const auto found = shard.values.find(entity.id());
    return found != shard.values.end() ? &found->second : nullptr;
  }

  const Value& insert(Entity entity, Value value) {
    Shard& shard = shard_of(entity);
    const std::lock_guard lock{shard.mutex};
    return shard.values.try_emplace(entity.id(), std::move(value)).first->second;
  }

  template <class Make>
  const Value& get(Entity entity, const Make& make) {
    const Value* found = find(entity);
    return found != nullptr ? *found : insert(entity, make());
  }

 private:
  struct alignas(64) Shard {
    explicit Shard(Arena& arena) : buffer{&arena} {}

    std::mutex mutex;
    std::pmr::monotonic_buffer_resource buffer;  ///< So that the arena's lock is seldom taken.
    std::pmr::unordered_map<std::uint64_t, Value> values{&buffer};
  };

  static constexpr std::size_t shard_count = 61;

  Shard& shard_of(Entity entity) { return shards_[entity.id() % shard_count]; }

  Arena arena_;
  std::pmr::deque<Shard> shards_{&arena_};
};

}  // namespace ifcsdf::ifc

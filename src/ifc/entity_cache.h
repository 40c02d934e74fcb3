// Memoises what is worked out for an entity, since many others may refer to it.
#pragma once

#include <array>
#include <mutex>
#include <unordered_map>

#include "ifc/document.h"

namespace ifcsdf::ifc {

/// One value for each entity, shared among threads. Nobody waits for a value: threads that race may
/// each work it out, and all then use the first one inserted. Values never move.
template <class Value>
class EntityCache {
 public:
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
    std::mutex mutex;
    std::unordered_map<std::uint64_t, Value> values;
  };

  Shard& shard_of(Entity entity) { return shards_[entity.id() % shards_.size()]; }

  std::array<Shard, 61> shards_;
};

}  // namespace ifcsdf::ifc

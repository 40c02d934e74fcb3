// Finds solids that were made apart, but from the same numbers. Many exporters write a plate or a
// bolt out again for each place in which it stands. This is hash consing, after the fact.
#pragma once

#include <memory_resource>
#include <string>
#include <unordered_map>

#include "solid/node.h"

namespace ifcsdf {

/// The nodes must outlive it.
class InternedNodes {
 public:
  /// The first node asked about whose tree equals this one's bit for bit, styles included.
  [[nodiscard]] const SolidNode& first_like(const SolidNode& root);

 private:
  /// For a node whose operands are known.
  [[nodiscard]] const SolidNode* intern(const SolidNode& node);
  void serialise(const SolidNode& node, std::string& bytes) const;

  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_map<const SolidNode*, const SolidNode*> first_{&arena_};
  std::pmr::unordered_multimap<std::size_t, const SolidNode*> by_hash_{&arena_};
  std::string own_bytes_;
  std::string other_bytes_;
};

}  // namespace ifcsdf

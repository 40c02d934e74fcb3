// Union-find with path halving, for gathering things into connected groups.
#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "base/assert.h"

namespace ifcsdf {

/// A set is named by its lowest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parent_(count) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  [[nodiscard]] std::uint32_t find(std::uint32_t member) {
    IFCSDF_EXPECT(member < parent_.size());
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

  void join(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace ifcsdf

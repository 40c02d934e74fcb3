#pragma once

#include <vector>

#include "ifcsdf/vectors.h"
#include "scene/morton_curve.h"

namespace ifcsdf {

/// A curve through some points, cut into blocks that hold about equal shares of them.
/// It is fitted to a sample.
class BlockPlan {
 public:
  /// A block of this many points fits a core's own cache.
  static constexpr std::size_t block_size = 1 << 13;

  explicit BlockPlan(Vectors points);

  [[nodiscard]] const MortonCurve& curve() const { return curve_; }
  [[nodiscard]] std::uint16_t count() const { return block_of_.back() + 1; }
  [[nodiscard]] std::uint16_t block_of(std::uint32_t key) const {
    return block_of_[std::uint64_t{key} >> shift_];
  }

 private:
  BlockPlan(const std::vector<glm::dvec3>& sample, std::size_t blocks);

  MortonCurve curve_;
  int shift_ = MortonCurve::key_bits;
  std::vector<std::uint16_t> block_of_{0};  ///< For a key without its lowest `shift_` bits.
};

}  // namespace ifcsdf

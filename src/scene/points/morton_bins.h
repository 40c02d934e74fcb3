// Divides a batch of points into bins of about equal size, each a stretch of a Morton curve. The
// stretches are chosen from a sample, as in sample sort, so no pass over all the points is needed.
#pragma once

#include <vector>

#include "ifcsdf/vectors.h"
#include "scene/points/morton_curve.h"

namespace ifcsdf {

class MortonBins {
 public:
  explicit MortonBins(Vectors points);

  [[nodiscard]] const MortonCurve& curve() const { return curve_; }
  [[nodiscard]] std::uint16_t count() const { return bin_of_.back() + 1; }
  [[nodiscard]] std::uint16_t bin_of(std::uint32_t key) const {
    return bin_of_[std::uint64_t{key} >> shift_];
  }

 private:
  MortonBins(const std::vector<glm::dvec3>& sample, std::size_t bins);

  MortonCurve curve_;
  int shift_ = MortonCurve::key_bits;
  std::vector<std::uint16_t> bin_of_{0};  ///< For a key without its lowest `shift_` bits.
};

}  // namespace ifcsdf

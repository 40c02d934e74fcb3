// A Morton (Z-order) curve through a box: points with near keys lie near each other. Each bit of a
// key, from the top, halves the longest side of the cell so far, so cells stay about cubic however
// flat the box is (Vinkler, Bittner and Havran, "Extended Morton Codes", 2017).
#pragma once

#include <array>
#include <cstdint>

#include "geometry/affine.h"

namespace ifcsdf {

class MortonCurve {
 public:
  static constexpr int key_bits = 32;

  explicit MortonCurve(const Box& box);

  /// A point outside the box, or not finite, gets a cell on its border.
  [[nodiscard]] std::uint32_t key(glm::dvec3 p) const {
    return code(0, p.x) | code(1, p.y) | code(2, p.z);
  }

  /// The longest side of a cell whose keys differ in their lowest `bits` bits alone.
  [[nodiscard]] double cell_size(int bits) const { return cell_sizes_[bits]; }

 private:
  static constexpr int max_bits_per_axis = 16;

  [[nodiscard]] std::uint32_t code(int axis, double x) const {
    const double scaled = (x - origin_[axis]) * scale_[axis];
    const auto step = static_cast<int>(std::min(last_[axis], std::max(0.0, scaled)));
    return codes_[axis][0][step & 255] | codes_[axis][1][step >> 8];
  }

  glm::dvec3 origin_;
  glm::dvec3 scale_{};
  glm::dvec3 last_{};
  std::array<double, key_bits + 1> cell_sizes_{};
  std::array<std::array<std::array<std::uint32_t, 256>, 2>, 3>
      codes_;  ///< For each byte of a step.
};

}  // namespace ifcsdf

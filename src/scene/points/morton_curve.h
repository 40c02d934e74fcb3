// A Morton (Z-order) curve through a box: points with near keys lie near each other. Each bit of a
// key, from the top, halves the longest side of the cell so far, so cells stay about cubic however
// flat the box is (Vinkler, Bittner and Havran, "Extended Morton Codes", 2017).
#pragma once

#include <array>
#include <cstdint>

#include "geometry/affine.h"

namespace ifcsdf {

struct MortonCurve {
  static constexpr int key_bits = 32;
  static constexpr int max_bits_per_axis = 16;

  /// The bits of a cell's number along an axis reach their places in a key by shifts of 16, 8, 4, 2
  /// and 1, each of which some of them take.
  static constexpr int shifts = 5;

  struct Axis {
    double origin = 0;
    double scale = 0;  ///< Cells for each metre.
    double last_cell = 0;
    std::array<std::uint32_t, shifts> arrivals{};  ///< Where shift 2^i puts bits.
    std::uint32_t places = 0;
  };

  explicit MortonCurve(const Box& box);

  std::array<Axis, 3> axes;

  /// The longest side of a cell whose keys differ in so many of their lowest bits alone.
  std::array<double, key_bits + 1> cell_size{};
};

}  // namespace ifcsdf

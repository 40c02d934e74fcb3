#include "scene/points/morton_curve.h"

namespace ifcsdf {
namespace {

/// In metres. The least side of the box that points are sorted in, so that no scale is infinite.
constexpr double min_morton_extent = 1e-12;

}  // namespace

MortonCurve::MortonCurve(const Box& box) : origin_{box.min} {
  glm::dvec3 cell = glm::max(box.size(), min_morton_extent);
  std::array<std::array<std::uint32_t, max_bits_per_axis>, 3> places{};
  glm::ivec3 used{0};
  for (int bit = key_bits; bit-- > 0;) {
    cell_sizes_[bit + 1] = max_component(cell);
    const glm::dvec3 open =
        glm::mix(cell, glm::dvec3{0}, glm::equal(used, glm::ivec3{max_bits_per_axis}));
    const int axis = open.x == max_component(open) ? 0 : open.y >= open.z ? 1 : 2;
    places[axis][used[axis]++] = 1U << bit;
    cell[axis] /= 2;
  }
  cell_sizes_[0] = max_component(cell);
  scale_ = 1.0 / cell;
  for (int axis = 0; axis < 3; ++axis) {
    last_[axis] = (1 << used[axis]) - 1;
    codes_[axis][0][0] = codes_[axis][1][0] = 0;
    for (int bit = 0; bit < used[axis]; ++bit) {
      auto& codes = codes_[axis][bit / 8];
      const int known = 1 << bit % 8;
      for (int i = 0; i < known; ++i)
        codes[known + i] = codes[i] | places[axis][used[axis] - 1 - bit];
    }
  }
}

}  // namespace ifcsdf

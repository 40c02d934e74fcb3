#include "scene/points/morton_curve.h"

namespace ifcsdf {
namespace {

/// In metres. The least side of the box that points are sorted in, so that no scale is infinite.
constexpr double min_morton_extent = 1e-12;

/// Gives the axis's bit with that number its place in a key.
void place_bit(MortonCurve::Axis& axis, int number, int place) {
  const int way = place - number;
  for (int i = MortonCurve::shifts; i-- > 0;) {
    if ((way >> i & 1) != 0) axis.arrivals[i] |= 1U << (number += 1 << i);
  }
  axis.places |= 1U << place;
}

}  // namespace

MortonCurve::MortonCurve(const Box& box) {
  glm::dvec3 cell = glm::max(box.size(), min_morton_extent);
  std::array<int, key_bits> halved{};
  glm::ivec3 used{0};
  for (int bit = key_bits; bit-- > 0;) {
    cell_size[bit + 1] = max_component(cell);
    const glm::dvec3 open =
        glm::mix(cell, glm::dvec3{0}, glm::equal(used, glm::ivec3{max_bits_per_axis}));
    const int axis = halved[bit] = open.x == max_component(open) ? 0 : open.y >= open.z ? 1 : 2;
    ++used[axis];
    cell[axis] /= 2;
  }
  cell_size[0] = max_component(cell);
  for (int axis = 0; axis < 3; ++axis)
    axes[axis] = {box.min[axis], 1 / cell[axis], static_cast<double>((1 << used[axis]) - 1)};
  glm::ivec3 placed{0};
  for (int bit = 0; bit < key_bits; ++bit) place_bit(axes[halved[bit]], placed[halved[bit]]++, bit);
}

}  // namespace ifcsdf

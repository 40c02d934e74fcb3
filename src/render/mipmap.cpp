#include "render/mipmap.h"

#include <algorithm>
#include <bit>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat2x2.hpp>

#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// Linear light, multiplied by its alpha and by the weight.
[[gnu::always_inline]] inline glm::vec4 weighted_texel(const Image& image, int column, int row,
                                                       float weight, const ByteTable& linear) {
  const std::uint8_t* rgba =
      &image.rgba[4 * (static_cast<std::size_t>(row) * image.width + column)];
  return glm::vec4{linear[rgba[0]], linear[rgba[1]], linear[rgba[2]], 1} *
         (static_cast<float>(rgba[3]) * (weight * (1.0F / 255)));
}

/// The binary logarithm, joined by straight lines between the powers of two.
float rough_log2(float x) {
  return static_cast<float>(std::bit_cast<std::int32_t>(x) - std::bit_cast<std::int32_t>(1.0F)) /
         (1 << 23);
}

Image halved(const Image& image) {
  Image half{(image.width + 1) / 2, (image.height + 1) / 2, {}};
  half.rgba.resize(std::size_t{4} * half.width * half.height);
  std::uint8_t* next = half.rgba.data();
  for (int row = 0; row < half.height; ++row) {
    for (int column = 0; column < half.width; ++column, next += 4) {
      glm::vec4 sum{0};
      for (int i = 0; i < 4; ++i) {
        sum +=
            weighted_texel(image, std::min(2 * column + i % 2, image.width - 1),
                           std::min(2 * row + i / 2, image.height - 1), 0.25F, linear_of_bytes());
      }
      write_pixel(sum, next);
    }
  }
  return half;
}

/// The two texels on either side of a coordinate, and the weight of the second.
struct Neighbours {
  int first;
  int second;
  float weight;

  Neighbours(double coordinate, int size, bool repeat) {
    const double unit = repeat ? coordinate - std::floor(coordinate) : coordinate;
    const double place = (unit > 0 ? std::min(unit, 1.0) : 0) * size + 0.5;
    second = static_cast<int>(place);
    weight = static_cast<float>(place - second);
    first = second > 0 ? second - 1 : repeat ? size - 1 : 0;
    if (second >= size) second = repeat ? 0 : size - 1;
  }
};

}  // namespace

Mipmap::Mipmap(const Texture& texture) : texture_{texture} {
  const Image& image = texture.image;
  if (image.width <= 0 || image.height <= 0 ||
      image.rgba.size() != std::size_t{4} * image.width * image.height) {
    throw Error{"a texture's image has not four bytes for each of its pixels"};
  }
  for (int i = 0; level(i).width > 1 || level(i).height > 1; ++i)
    coarser_.push_back(halved(level(i)));
}

glm::vec4 Mipmap::bilinear(const Image& image, glm::dvec2 uv) const {
  const Neighbours columns{uv.x, image.width, texture_.repeat_s};
  const Neighbours rows{1 - uv.y, image.height, texture_.repeat_t};
  const auto along = [&](int row, float weight) __attribute__((always_inline)) {
    return weighted_texel(image, columns.first, row, weight - weight * columns.weight, linear_) +
           weighted_texel(image, columns.second, row, weight * columns.weight, linear_);
  };
  return along(rows.first, 1 - rows.weight) + along(rows.second, rows.weight);
}

glm::vec4 Mipmap::sample(glm::dvec2 uv, glm::dvec2 across, glm::dvec2 down) const {
  constexpr float max_taps = 6;
  uv = texture_.transform * glm::dvec3{uv, 1};
  across = glm::dmat2{texture_.transform} * across;
  down = glm::dmat2{texture_.transform} * down;
  const auto squared_texels = [&](glm::dvec2 axis) {
    axis *= glm::dvec2{texture_.image.width, texture_.image.height};
    return glm::dot(axis, axis);
  };
  const double across2 = squared_texels(across);
  const double down2 = squared_texels(down);
  const double length2 = std::max(across2, down2);
  const auto coarsest = static_cast<int>(coarser_.size());
  if (!(length2 > 1 && length2 < 1e24)) return bilinear(level(length2 > 1 ? coarsest : 0), uv);
  // A long footprint is covered by several round ones, so that a slanting surface stays sharp.
  const float length = std::sqrt(static_cast<float>(length2));
  const float width = std::sqrt(static_cast<float>(std::max(1.0, std::min(across2, down2))));
  const int taps = static_cast<int>(std::min(length / width + 0.3F, max_taps));
  const float share = 1 / static_cast<float>(taps);
  const float detail = std::clamp(rough_log2(length * share), 0.0F, static_cast<float>(coarsest));
  const int finer = static_cast<int>(detail);
  const float blend = detail - static_cast<float>(finer);
  const glm::dvec2 step = (across2 < down2 ? down : across) * static_cast<double>(share);
  glm::vec4 sum{0};
  for (int tap = 0; tap < taps; ++tap) {
    const glm::dvec2 at = uv + step * (tap - 0.5 * (taps - 1));
    sum += (1 - blend) * bilinear(level(finer), at);
    if (blend > 0) sum += blend * bilinear(level(finer + 1), at);
  }
  return sum * share;
}

}  // namespace ifcsdf

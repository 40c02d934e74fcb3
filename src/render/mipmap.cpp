#include "render/mipmap.h"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/mat2x2.hpp>

#include "ifcsdf/error.h"
#include "render/colour.h"

namespace ifcsdf {
namespace {

glm::vec4 texel(const Image& image, int column, int row) {
  const std::uint8_t* rgba =
      &image.rgba[4 * (static_cast<std::size_t>(row) * image.width + column)];
  return glm::vec4{byte_to_linear(rgba[0]), byte_to_linear(rgba[1]), byte_to_linear(rgba[2]), 1} *
         (static_cast<float>(rgba[3]) * (1.0F / 255));
}

Image halved(const Image& image) {
  Image half{(image.width + 1) / 2, (image.height + 1) / 2, {}};
  half.rgba.resize(std::size_t{4} * half.width * half.height);
  std::uint8_t* next = half.rgba.data();
  for (int row = 0; row < half.height; ++row) {
    for (int column = 0; column < half.width; ++column, next += 4) {
      glm::vec4 sum{0};
      for (int i = 0; i < 4; ++i)
        sum += texel(image, std::min(2 * column + i % 2, image.width - 1),
                     std::min(2 * row + i / 2, image.height - 1));
      write_pixel(sum / 4.0F, next);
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
  const auto along = [&](int row) {
    return glm::mix(texel(image, columns.first, row), texel(image, columns.second, row),
                    columns.weight);
  };
  return glm::mix(along(rows.first), along(rows.second), rows.weight);
}

glm::vec4 Mipmap::sample(glm::dvec2 uv, glm::dvec2 across, glm::dvec2 down) const {
  constexpr double most_taps = 6;
  uv = texture_.transform * glm::dvec3{uv, 1};
  glm::dvec2 major = glm::dmat2{texture_.transform} * across;
  glm::dvec2 minor = glm::dmat2{texture_.transform} * down;
  const glm::dvec2 size{texture_.image.width, texture_.image.height};
  if (glm::length(major * size) < glm::length(minor * size)) std::swap(major, minor);
  const double length = glm::length(major * size);
  if (!(length > 1 && length < 1e12))
    return bilinear(level(length > 1 ? static_cast<int>(coarser_.size()) : 0), uv);
  // A long footprint is covered by several round ones, so that a slanting surface stays sharp.
  const int taps = static_cast<int>(
      std::min(length / std::max(glm::length(minor * size), 1.0) + 0.3, most_taps));
  const double detail =
      std::clamp(std::log2(length / taps), 0.0, static_cast<double>(coarser_.size()));
  const int finer =
      std::min(static_cast<int>(detail), std::max(static_cast<int>(coarser_.size()) - 1, 0));
  const auto blend = static_cast<float>(detail - finer);
  glm::vec4 sum{0};
  for (int tap = 0; tap < taps; ++tap) {
    const glm::dvec2 at = uv + major * ((tap + 0.5) / taps - 0.5);
    const glm::vec4 fine = bilinear(level(finer), at);
    sum += blend > 0 ? glm::mix(fine, bilinear(level(finer + 1), at), blend) : fine;
  }
  return sum / static_cast<float>(taps);
}

}  // namespace ifcsdf

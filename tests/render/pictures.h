#pragma once

#include "ifcsdf/render.h"
#include "support/scenes.h"

namespace ifcsdf::test {

inline glm::ivec4 pixel(const Image& image, int x, int y) {
  const std::uint8_t* rgba = &image.rgba.at(4 * (static_cast<std::size_t>(y) * image.width + x));
  return {rgba[0], rgba[1], rgba[2], rgba[3]};
}

inline int difference(glm::ivec4 a, glm::ivec4 b) {
  const glm::ivec4 apart = glm::abs(a - b);
  return std::max({apart.r, apart.g, apart.b, apart.a});
}

/// An unlit square picture of the plane y = 0, `metres` wide, from 10 m in front.
inline RenderOptions flat_front(int pixels, double metres) {
  return {.width = pixels,
          .height = pixels,
          .camera = {.eye = {{0, -10, 0}}, .target = {{0, 0, 0}}, .ortho = metres},
          .shading = Shading::flat};
}

}  // namespace ifcsdf::test

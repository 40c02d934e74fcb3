// Between sRGB, which files and styles hold, and linear light, in which colours add up.
#pragma once

#include <array>
#include <cstdint>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace ifcsdf {

/// sRGB from 0 to 1, from 0xrrggbb.
[[nodiscard]] inline glm::dvec3 from_hex(unsigned rgb) {
  return glm::dvec3{rgb >> 16, rgb >> 8 & 255, rgb & 255} / 255.0;
}

[[nodiscard]] glm::vec3 to_linear(glm::vec3 srgb);

/// The linear light of each sRGB byte.
using ByteTable = std::array<float, 256>;
[[nodiscard]] const ByteTable& linear_of_bytes();

/// Writes four bytes of sRGB and straight alpha, from linear light that is multiplied by its alpha.
void write_pixel(glm::vec4 premultiplied, std::uint8_t* rgba);

}  // namespace ifcsdf

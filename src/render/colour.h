#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

/// Light adds up in linear units, while files and styles hold sRGB.
namespace ifcsdf {

[[nodiscard]] glm::vec3 to_linear(glm::vec3 srgb);
[[nodiscard]] float byte_to_linear(std::uint8_t srgb);

/// Writes four bytes of sRGB and straight alpha, from linear light that is multiplied by its alpha.
void write_pixel(glm::vec4 premultiplied, std::uint8_t* rgba);

}  // namespace ifcsdf

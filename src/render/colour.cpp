#include "render/colour.h"

#include <array>
#include <cmath>
#include <glm/common.hpp>

namespace ifcsdf {
namespace {

float decode(float srgb) {
  return srgb <= 0.04045F ? srgb / 12.92F : std::pow((srgb + 0.055F) / 1.055F, 2.4F);
}

float clamp_unit(float x) { return x > 0 ? std::min(x, 1.0F) : 0; }

std::uint8_t encode(float linear) {
  constexpr int steps = 1 << 14;  // Fine enough that every byte survives the round trip.
  static const auto table = [] {
    std::array<std::uint8_t, steps + 1> bytes{};
    for (int i = 0; i <= steps; ++i) {
      const float x = static_cast<float>(i) / steps;
      bytes[i] = static_cast<std::uint8_t>(std::lround(
          255 * (x <= 0.0031308F ? 12.92F * x : 1.055F * std::pow(x, 1 / 2.4F) - 0.055F)));
    }
    return bytes;
  }();
  return table[(static_cast<int>(clamp_unit(linear) * 2 * steps) + 1) / 2];
}

}  // namespace

glm::vec3 to_linear(glm::vec3 srgb) {
  return {decode(clamp_unit(srgb.r)), decode(clamp_unit(srgb.g)), decode(clamp_unit(srgb.b))};
}

const ByteTable& linear_of_bytes() {
  static const auto table = [] {
    ByteTable values{};
    for (int i = 0; i < 256; ++i) values[i] = decode(static_cast<float>(i) / 255);
    return values;
  }();
  return table;
}

void write_pixel(glm::vec4 premultiplied, std::uint8_t* rgba) {
  const float scale = premultiplied.a > 0 ? 1 / premultiplied.a : 0;
  for (int channel = 0; channel < 3; ++channel)
    rgba[channel] = encode(premultiplied[channel] * scale);
  rgba[3] =
      static_cast<std::uint8_t>((static_cast<int>(clamp_unit(premultiplied.a) * 510) + 1) / 2);
}

}  // namespace ifcsdf

#include "render/canvas.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/unicode.h"

namespace ifcsdf {
namespace {

struct Glyph {
  char32_t code;
  std::array<std::uint16_t, Canvas::glyph_size.x> columns;  ///< The lowest bit is the top row.
};

/// In the order of their codes.
constexpr Glyph glyphs[] = {
#include "render/font.inc"
};

const Glyph& glyph_of(char32_t code) {
  const auto* found = std::ranges::lower_bound(glyphs, code, {}, &Glyph::code);
  return found != std::end(glyphs) && found->code == code ? *found : *std::rbegin(glyphs);
}

}  // namespace

void Canvas::fill(glm::ivec2 from, glm::ivec2 to, glm::dvec3 colour) {
  for (int y = std::max(from.y, 0); y < std::min(to.y, image_.height); ++y) {
    for (int x = std::max(from.x, 0); x < std::min(to.x, image_.width); ++x) {
      std::uint8_t* pixel = &image_.rgba[4 * (static_cast<std::size_t>(y) * image_.width + x)];
      for (int channel = 0; channel < 3; ++channel)
        pixel[channel] = static_cast<std::uint8_t>(std::lround(255 * colour[channel]));
      pixel[3] = 255;
    }
  }
}

void Canvas::write(std::string_view text, glm::ivec2 corner, int scale) {
  for (; !text.empty(); corner.x += scale * glyph_size.x) {
    const Character character = first_character(text);
    text.remove_prefix(character.size);
    const Glyph& glyph = glyph_of(character.code);
    for (int x = 0; x < glyph_size.x; ++x) {
      for (int y = 0; y < glyph_size.y; ++y) {
        const glm::ivec2 dot = corner + scale * glm::ivec2{x, y};
        if ((glyph.columns[x] >> y & 1) != 0) fill(dot, dot + scale, ink);
      }
    }
  }
}

int character_count(std::string_view text) {
  int count = 0;
  for (; !text.empty(); ++count) text.remove_prefix(first_character(text).size);
  return count;
}

std::string elided(std::string_view text, int characters) {
  const int count = character_count(text);
  if (count <= characters) return std::string{text};
  const int head = characters / 2;
  const int tail = characters - head - 1;
  std::string kept;
  for (int i = 0; i < count; ++i) {
    const std::size_t size = first_character(text).size;
    if (i < head || i >= count - tail) kept += text.substr(0, size);
    if (i == head) kept += "…";
    text.remove_prefix(size);
  }
  return kept;
}

}  // namespace ifcsdf

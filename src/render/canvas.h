// Draws rectangles and text on an image, for legends.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <string_view>

#include "ifcsdf/image.h"

namespace ifcsdf {

/// Places are in pixels from the top left corner, and colours are sRGB. All that is drawn is
/// opaque, and is clipped to the image.
class Canvas {
 public:
  static constexpr glm::dvec3 ink{0.1, 0.1, 0.12};

  /// The size of every character, at a scale of 1.
  static constexpr glm::ivec2 glyph_size{6, 13};

  /// The image must outlive the canvas.
  explicit Canvas(Image& image) : image_{image} {}

  /// Up to `to`, but without it.
  void fill(glm::ivec2 from, glm::ivec2 to, glm::dvec3 colour);

  /// One line of UTF-8 from its top left corner. The font has Latin, Greek and Cyrillic, and shows
  /// any other character as U+FFFD.
  void write(std::string_view text, glm::ivec2 corner, int scale);

 private:
  Image& image_;
};

[[nodiscard]] int character_count(std::string_view text);

/// The text in at most that many characters. If it is longer, an ellipsis replaces its middle,
/// since names often differ only at their ends.
[[nodiscard]] std::string elided(std::string_view text, int characters);

}  // namespace ifcsdf

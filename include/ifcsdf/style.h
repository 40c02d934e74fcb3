#pragma once

#include <glm/mat3x3.hpp>
#include <memory>
#include <optional>

#include "ifcsdf/image.h"

namespace ifcsdf {

/// An image on a surface. (0, 0) is its lower left corner; s runs right and t up.
struct Texture {
  Image image;
  bool repeat_s = true;  ///< Wraps if true, and clamps if false.
  bool repeat_t = true;
  glm::dmat3 transform{1};  ///< Applied to (s, t, 1) before the look-up.
};

struct Style {
  std::optional<glm::dvec3> colour{};        ///< sRGB from 0 to 1.
  double transparency = 0;                   ///< 0 is opaque and 1 is clear.
  std::shared_ptr<const Texture> texture{};  ///< Multiplies the colour.

  /// If set, the look of a face from behind: the side that its corners turn clockwise about.
  std::shared_ptr<const Style> back{};
};

}  // namespace ifcsdf

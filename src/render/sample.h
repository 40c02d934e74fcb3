// What camera rays find, which the integrator hands to the lighting and to the picture.
#pragma once

#include <vector>

#include "base/lane_arrays.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

/// A point of a surface, with the normal on the side that is seen.
struct ShadingPoint {
  glm::dvec3 point;
  glm::dvec3 normal;
};

/// What one camera ray sees.
struct Sample {
  /// Where it ends, if `element` is one.
  ShadingPoint place;
  std::int32_t element;
  bool is_cap;
  glm::vec3 colour;  ///< Unlit.
  glm::vec4 glass;   ///< All that it passed through, lit, and multiplied by its alpha.

  /// Whether it ends on a surface that takes light.
  [[nodiscard]] bool takes_light() const { return element != no_element && !is_cap; }
};

using Samples = std::array<Sample, lane_capacity>;

/// The samples of a coarse grid over the picture and a little beyond, row by row.
struct Preview {
  static constexpr int margin = 2;  ///< In samples.

  double spacing;  ///< In pixels.
  glm::ivec2 size;
  std::vector<Sample> samples;

  [[nodiscard]] glm::dvec2 pixel_of(std::size_t index) const {
    return spacing * (glm::dvec2{index % size.x, index / size.x} - double{margin});
  }
};

}  // namespace ifcsdf

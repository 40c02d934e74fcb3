// The layers of a wall or a slab, such as plaster, brick and render, which give it a style by
// place.
#pragma once

#include <algorithm>
#include <glm/geometric.hpp>
#include <vector>

#include "base/tolerances.h"
#include "ifcsdf/style.h"

namespace ifcsdf {

struct MaterialLayers {
  struct Layer {
    Style style;
    double end;  ///< Its far side, as a distance from `start` along `direction`.
  };

  /// The style of the material just behind a point of the surface, in the project frame.
  [[nodiscard]] const Style& at(glm::dvec3 p, glm::dvec3 normal) const {
    if (!is_flat)
      return glm::dot(normal, direction) < 0 ? layers.front().style : layers.back().style;
    const double depth = glm::dot(p - tolerance::layer_gap * normal - start, direction);
    return std::ranges::lower_bound(layers.begin(), layers.end() - 1, depth, {}, &Layer::end)
        ->style;
  }

  [[nodiscard]] bool are_all_transparent() const {
    return std::ranges::all_of(layers,
                               [](const Layer& layer) { return layer.style.transparency > 0; });
  }

  std::vector<Layer> layers;  ///< At least two.
  glm::dvec3 start;           ///< A point on the first layer's outer face.
  glm::dvec3 direction;       ///< Of unit length, from the first layer to the last.

  /// False if the body is no flat stack of them, as a curved wall is not. A face then shows the
  /// first or the last, by the way that it faces.
  bool is_flat;
};

}  // namespace ifcsdf

#pragma once

#include "ifcsdf/ray.h"

namespace ifcsdf {

/// IfcBlock in its own frame: one corner at the origin, the opposite one at `size`.
struct Block {
  glm::dvec3 size;

  /// Exact signed distance, negative inside.
  [[nodiscard]] double distance(glm::dvec3 p) const;

  /// The unit gradient of the distance, which on the surface is the outward normal.
  [[nodiscard]] glm::dvec3 normal(glm::dvec3 p) const;

  [[nodiscard]] Box bounds() const;

  /// The parameters, negative ones too, at which the ray's line is inside. Empty on a miss.
  [[nodiscard]] Interval clip(const Ray& ray) const;

  /// IFC's default mapping of the face nearest to `p`.
  /// Each face shows the whole image, upright on the sides.
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p) const;
};

}  // namespace ifcsdf

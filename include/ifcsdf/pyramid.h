#pragma once

#include "ifcsdf/ray.h"

namespace ifcsdf {

/// IfcRectangularPyramid in its own frame: base centred on the origin, apex at z = height.
struct Pyramid {
  glm::dvec2 base;  ///< Full lengths along x and y.
  double height;

  /// Exact signed distance, negative inside.
  [[nodiscard]] double distance(glm::dvec3 p) const;

  /// The unit gradient of the distance, which on the surface is the outward normal.
  [[nodiscard]] glm::dvec3 normal(glm::dvec3 p) const;

  [[nodiscard]] Box bounds() const;

  /// The parameters, negative ones too, at which the ray's line is inside. Empty on a miss.
  [[nodiscard]] Interval clip(const Ray& ray) const;

  /// IFC's default mapping of the face nearest to `p`.
  /// Each side shows a triangle cropped from the image, with the apex at (0.5, 1).
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p) const;
};

}  // namespace ifcsdf

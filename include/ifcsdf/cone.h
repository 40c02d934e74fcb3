#pragma once

#include "ifcsdf/ray.h"

namespace ifcsdf {

/// IfcRightCircularCone in its own frame: base disc on z = 0, apex at z = height.
struct Cone {
  double radius;
  double height;

  /// Exact signed distance, negative inside.
  [[nodiscard]] double distance(glm::dvec3 p) const;

  /// The unit gradient of the distance, which on the surface is the outward normal.
  [[nodiscard]] glm::dvec3 normal(glm::dvec3 p) const;

  [[nodiscard]] Box bounds() const;

  /// The parameters, negative ones too, at which the ray's line is inside. Empty on a miss.
  [[nodiscard]] Interval clip(const Ray& ray) const;

  /// IFC's default texture coordinates (s, t), on the face nearest to `p`.
  /// s turns counter-clockwise from the seam at +y; the base is cut from the square around it.
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p) const;
};

}  // namespace ifcsdf

#pragma once

#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <numbers>

#include "ifcsdf/box.h"

namespace ifcsdf {

/// One degree in radians: write `90 * degree`.
inline constexpr double degree = std::numbers::pi / 180;

/// A local frame in its parent's coordinates. It keeps lengths: the axes are orthonormal.
struct Placement {
  glm::dvec3 origin{0};
  glm::dmat3 axes{1};  ///< The columns are x, y and z.

  /// IfcAxis2Placement3D: z is `axis`, and x is `reference` less its part along z.
  /// Throws Error if either is zero or they are parallel.
  [[nodiscard]] static Placement from_axes(glm::dvec3 origin, glm::dvec3 axis,
                                           glm::dvec3 reference);

  /// The same with the world's x as the reference, or its y where z runs along x.
  [[nodiscard]] static Placement from_axis(glm::dvec3 origin, glm::dvec3 axis);

  /// IfcAxis2Placement2D: in the plane z = 0, with x along `reference`.
  [[nodiscard]] static Placement in_plane(glm::dvec2 origin, glm::dvec2 reference = {1, 0});

  [[nodiscard]] glm::dvec3 to_world(glm::dvec3 p) const { return origin + axes * p; }
  [[nodiscard]] glm::dvec3 to_local(glm::dvec3 p) const { return (p - origin) * axes; }

  /// `child`, given in this frame, in the parent's.
  [[nodiscard]] Placement operator*(const Placement& child) const {
    return {to_world(child.origin), axes * child.axes};
  }

  [[nodiscard]] glm::dmat4 matrix() const {
    glm::dmat4 result{axes};
    result[3] = {origin, 1};
    return result;
  }
};

}  // namespace ifcsdf

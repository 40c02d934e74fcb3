// The analytic surfaces that faces lie on. Distances and ray crossings are solved on these. Any
// other surface is a ParametricSurface, and is faceted first.
//
//      z                      z
//      |    /  ruled          |    .-.   toroidal
//      |   /                  |   ( + )
//      |  + base              |    '-'
//      +--------- rho         +--------- rho
#pragma once

#include "geometry/affine.h"

namespace ifcsdf {

/// An unbounded surface: a plane, or the affine image of a line or circle turned about an axis.
/// That covers cylinders, cones, spheres and tori, sheared and scaled in any way.
///
/// In its local frame a plane is z = 0, with (u, v) = (x, y). The others turn about z: u is the
/// angle from x, and v runs along the meridian, which is drawn in the half-plane (rho, z).
struct Surface {
  enum class Kind : std::uint8_t {
    plane,
    ruled,     ///< The meridian is base + v · direction.
    toroidal,  ///< The meridian is base + radius · (cos v, sin v).
  };

  struct Projection {
    double distance;    ///< Positive outside. To first order, if the surface is non_rigid.
    glm::dvec3 normal;  ///< The unit gradient.
  };

  Affine to_parent;
  glm::dmat3 to_local{1};  ///< The inverse of `to_parent.linear`.
  glm::dvec2 base{0};
  glm::dvec2 direction{0};
  double radius = 0;
  double facing = 1;  ///< 1 if outside is to the right of the meridian as v rises, and else -1.
  Kind kind = Kind::plane;
  bool non_rigid = false;  ///< Whether `to_parent` changes lengths. That of a plane never does.

  [[nodiscard]] bool is_plane() const { return kind == Kind::plane; }
  [[nodiscard]] glm::dvec3 local(glm::dvec3 p) const { return to_local * (p - to_parent.origin); }

  [[nodiscard]] glm::dvec2 meridian(double v) const {
    return kind == Kind::ruled ? base + v * direction : base + radius * at_angle(v);
  }

  /// The unit tangent of the meridian.
  [[nodiscard]] glm::dvec2 meridian_tangent(double v) const {
    return kind == Kind::ruled ? direction : left_of(at_angle(v));
  }

  /// The v of the meridian's point nearest to `q`; if it is an angle, the one nearest to `about`.
  [[nodiscard]] double meridian_parameter(glm::dvec2 q, double about) const;

  [[nodiscard]] glm::dvec3 point(glm::dvec2 uv) const {
    if (is_plane())
      return to_parent.linear[0] * uv.x + to_parent.linear[1] * uv.y + to_parent.origin;
    const glm::dvec2 m = meridian(uv.y);
    return to_parent(glm::dvec3{m.x * at_angle(uv.x), m.y});
  }

  /// Outward, and of unit length.
  [[nodiscard]] glm::dvec3 normal(glm::dvec2 uv) const;

  /// The area in space for each unit of area in (u, v).
  [[nodiscard]] double area_element(glm::dvec2 uv) const;

  /// The (u, v) of a point on or near the surface, with angles unwrapped to lie nearest to `about`.
  [[nodiscard]] glm::dvec2 parameters(glm::dvec3 p, glm::dvec2 about) const;

  /// The signed distance and its gradient in the local frame, where the distance is exact.
  [[nodiscard]] Projection project_local(glm::dvec3 q) const;
  [[nodiscard]] Projection project(glm::dvec3 p) const;
};

}  // namespace ifcsdf

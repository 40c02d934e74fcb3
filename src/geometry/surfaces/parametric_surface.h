// Surfaces that are given as functions of two parameters. They are only ever faceted, by
// tessellation/trimmed_surface.h, and so can be of any kind. The exact ones are in surface.h.
#pragma once

#include <array>
#include <functional>

#include "geometry/curves/bspline.h"
#include "ifcsdf/placement.h"

namespace ifcsdf {

/// Its normal is the derivative along the first parameter crossed with that along the second.
struct ParametricSurface {
  std::function<glm::dvec3(glm::dvec2)> point;
  std::function<glm::dvec2(glm::dvec3)> parameters;  ///< Of the nearest point.
  glm::dvec2 min{-infinity};
  glm::dvec2 max{infinity};
  glm::bvec2 closed{false};  ///< Whether each parameter wraps round from `max` to `min`.
  glm::ivec2 resolution{8};  ///< A grid of this many cells misses none of its bends.

  [[nodiscard]] double distance(glm::dvec3 p) const {
    return glm::distance(point(parameters(p)), p);
  }

  /// The two derivatives, by differences.
  [[nodiscard]] std::array<glm::dvec3, 2> tangents(glm::dvec2 uv) const;

  /// Of unit length, or zero at a pole.
  [[nodiscard]] glm::dvec3 normal(glm::dvec2 uv) const;
};

/// The plane z = 0.
[[nodiscard]] ParametricSurface planar_surface();

/// These turn about z, and their first parameter is the angle from x. A sphere is a torus whose
/// major radius is zero.
[[nodiscard]] ParametricSurface cylindrical_surface(double radius);
[[nodiscard]] ParametricSurface toroidal_surface(double major, double minor);

/// A curve moved without end along a unit vector.
[[nodiscard]] ParametricSurface extruded_surface(const Curve& curve, glm::dvec3 along,
                                                 const Faceting& faceting);

/// `axis`, turned about its z until x points to the curve. Throws Error unless the curve then lies
/// within `flatness` of the plane y = 0, and leaves the axis.
[[nodiscard]] Placement meridian_frame(const Curve& curve, const Placement& axis, double precision,
                                       double flatness);

/// A curve turned about the z axis of `axis`. Throws Error unless the two lie in one plane.
[[nodiscard]] ParametricSurface revolved_surface(const Curve& curve, Placement axis,
                                                 const Faceting& faceting);

/// The homogeneous control points come in a row along `v` for each basis function of `u`.
[[nodiscard]] ParametricSurface bspline_surface(const BSplineBasis& u, const BSplineBasis& v,
                                                const std::vector<glm::dvec4>& points,
                                                const Faceting& faceting);

[[nodiscard]] ParametricSurface placed(ParametricSurface surface, const Placement& frame);

}  // namespace ifcsdf

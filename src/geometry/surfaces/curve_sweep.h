// A surface as a curve and the way in which it is moved, which both the exact and the faceted kinds
// of surface are made from.
#pragma once

#include <optional>

#include "geometry/surfaces/parametric_surface.h"
#include "geometry/surfaces/swept_surface.h"

namespace ifcsdf {

struct CurveSweep {
  Curve curve;
  Placement axis;  ///< The curve is turned about its z, or extruded along that.
  bool revolves;

  /// Both throw Error if it sweeps no such surface.
  [[nodiscard]] ParametricSurface parametric(const Faceting& faceting) const;
  [[nodiscard]] std::vector<SweptSurface> exact(double precision) const;

  /// How far the farthest of the points is from the surface. Infinite if there is no surface.
  [[nodiscard]] double misfit(std::span<const glm::dvec3> points, const Faceting& faceting) const;
};

/// The surface as a sweep of fitted arcs with the same normal, if one of its parameters only turns
/// the curve of the other about an axis, or slides it along a line. It is tried at the
/// `breakpoints` of its two parameters, which must be close enough to miss none of its bends.
[[nodiscard]] std::optional<CurveSweep> as_sweep(
    const ParametricSurface& surface, const std::array<std::vector<double>, 2>& breakpoints,
    const Faceting& faceting);

}  // namespace ifcsdf

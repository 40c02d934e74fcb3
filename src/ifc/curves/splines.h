// Reads and checks the knots, weights and control points of B-splines.
#pragma once

#include <glm/vec4.hpp>
#include <vector>

#include "geometry/curves/bspline.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The basis for `count` control points. With no knots, the curve is a chain of Bézier pieces.
[[nodiscard]] BSplineBasis read_spline_basis(Attribute degree_value, std::size_t count,
                                             Attribute multiplicities, Attribute knot_values);

/// Appends points in homogeneous form. `weights` may be unset.
void append_control_points(std::vector<glm::dvec4>& points, Attribute list, Attribute weights);

struct SplineCurve {
  BSplineBasis basis;
  std::vector<glm::dvec4> points;
};

[[nodiscard]] SplineCurve read_spline_curve(Entity curve);

/// An IfcBSplineCurve as chords, with the spline's parameters.
[[nodiscard]] Path read_spline_path(Entity curve, ItemContext& context);

/// The same as fitted arcs, which are much nearer to it.
[[nodiscard]] Curve read_spline_arcs(Entity curve, ItemContext& context);

}  // namespace ifcsdf::ifc

#include "ifc/curves/splines.h"

#include <algorithm>

#include "geometry/curves/curve_fit.h"
#include "ifc/axes.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

bool is_safely_positive(double x) {
  return x > limits::min_spline_number && x < limits::max_spline_number;
}

}  // namespace

BSplineBasis read_spline_basis(Attribute degree_value, std::size_t count, Attribute multiplicities,
                               Attribute knot_values) {
  const Entity spline = degree_value.owner();
  const int spline_degree = static_cast<int>(degree_value.integer(1, limits::spline_degree));
  const std::size_t wanted = count + spline_degree + 1;
  if (count <= static_cast<std::size_t>(spline_degree)) {
    spline.fail("it has too few control points");
  }
  if (!knot_values) return {spline_degree, bezier_knots(spline_degree, count)};

  std::vector<double> knots;
  Attribute::Iterator multiplicity = multiplicities.begin();
  for (const Attribute knot : knot_values) {
    if (knots.size() > wanted) break;
    knots.insert(knots.end(), (*multiplicity).integer(1, spline_degree + 1), knot.number());
    ++multiplicity;
  }
  if (knots.size() != wanted) spline.fail("its knots do not match its control points");
  if (!std::ranges::is_sorted(knots) || !is_safely_positive(knots[count] - knots[spline_degree])) {
    spline.fail("its knots do not rise");
  }
  return {spline_degree, std::move(knots)};
}

void append_control_points(std::vector<glm::dvec4>& points, Attribute list, Attribute weights) {
  Attribute::Iterator weight = weights.begin();
  for (const Attribute item : list) {
    const double w = weights ? (*weight).number() : 1;
    if (!is_safely_positive(w)) weights.fail("has a weight that is not positive");
    points.emplace_back(read_point(item) * w, w);
    ++weight;
  }
}

SplineCurve read_spline_curve(Entity curve) {
  std::vector<glm::dvec4> points;
  append_control_points(points, curve[1], curve[curve.is(IfcBSplineCurveWithKnots) ? 8 : 5]);
  return {read_spline_basis(curve[0], points.size(), curve[5], curve[6]), points};
}

Path read_spline_path(Entity curve, ItemContext& context) {
  const SplineCurve spline = read_spline_curve(curve);
  return with_error_context(
      curve, [&] { return bspline_chords(spline.basis, spline.points, context.faceting(curve)); });
}

Curve read_spline_arcs(Entity curve, ItemContext& context) {
  const SplineCurve spline = read_spline_curve(curve);
  return fit_spans([&](double u) { return bspline_point(spline.basis, spline.points, u); },
                   spline.basis.breakpoints(spline.basis.degree() + 1), context.faceting(curve));
}

}  // namespace ifcsdf::ifc

#include "ifc/curves/edges.h"

#include <algorithm>

#include "base/tolerances.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/splines.h"
#include "ifc/curves/surfaces.h"

namespace ifcsdf::ifc {
namespace {

/// An exporter divides the control points of a rational curve by their weights. If the curve names
/// a surface, and lies on it only when that is undone, this is the mended curve.
std::optional<Path> with_weights_restored(Entity curve, ItemContext& context) {
  if (!curve.is(IfcSurfaceCurve) || curve[1].size() == 0) return std::nullopt;
  const Entity in_space = curve[0].entity(IfcCurve);
  const std::optional<Entity> pcurve = curve[1][0].find();
  if (!in_space.is(IfcRationalBSplineCurveWithKnots) || !pcurve || !pcurve->is(IfcPcurve))
    return std::nullopt;
  const std::optional<Entity> basis = (*pcurve)[0].find();
  SplineCurve spline = read_spline_curve(in_space);
  if (!basis || !basis->is(IfcBSplineSurface) ||
      std::ranges::all_of(spline.points, [](glm::dvec4 p) { return p.w == 1; }))
    return std::nullopt;
  const ParametricSurface surface = read_surface(*basis, context);
  const auto is_on_surface = [&] {
    return std::ranges::all_of(std::array{0.04, 0.19, 0.37, 0.54, 0.71, 0.88}, [&](double t) {
      const double u = glm::mix(spline.basis.first(), spline.basis.last(), t);
      return surface.distance(bspline_point(spline.basis, spline.points, u)) <=
             tolerance::vertex_gap;
    });
  };
  if (is_on_surface()) return std::nullopt;
  for (glm::dvec4& p : spline.points) p = {glm::dvec3{p} * p.w, p.w};
  if (!is_on_surface()) return std::nullopt;
  context.diagnostics.add(in_space,
                          "its points are divided by their weights, which takes it off its "
                          "surface, so that was undone");
  return bspline_chords(spline.basis, spline.points, context.faceting(in_space));
}

}  // namespace

Curve read_edge_curve(Entity edge, glm::dvec3 start, glm::dvec3 end, ItemContext& context) {
  const Entity curve = edge[2].entity(IfcCurve);
  const std::optional<Path> mended = with_weights_restored(curve, context);
  return (mended ? trimmed(*mended, {start}, {end}, edge[3].flag(), context.precision())
                 : read_between(curve, {start}, {end}, edge[3].flag(), context))
      .curve();
}

}  // namespace ifcsdf::ifc

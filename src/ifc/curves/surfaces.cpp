#include "ifc/curves/surfaces.h"

#include <fmt/format.h>

#include "base/tolerances.h"
#include "ifc/axes.h"
#include "ifc/curves/profiles.h"
#include "ifc/curves/splines.h"

namespace ifcsdf::ifc {
namespace {

struct SplineSurface {
  ParametricSurface surface;
  std::array<std::vector<double>, 2> breakpoints;  ///< Enough to fix each polynomial piece.
};

SplineSurface read_spline_surface(Entity entity, ItemContext& context) {
  std::vector<glm::dvec4> points;
  const std::size_t rows = entity[2].size();
  const std::size_t columns = entity[2][0].size();
  Attribute::Iterator weights = entity[12].begin();
  for (const Attribute row : entity[2]) {
    if (row.size() != columns) entity.fail("its rows of control points differ in length");
    append_control_points(points, row, *weights);
    ++weights;
  }
  context.spend(entity, static_cast<double>(points.size()));
  const BSplineBasis u = read_spline_basis(entity[0], rows, entity[7], entity[9]);
  const BSplineBasis v = read_spline_basis(entity[1], columns, entity[8], entity[10]);
  // The flags UClosed and VClosed are often unknown or wrong, so they are not read.
  return {bspline_surface(u, v, points, context.faceting(entity)),
          {u.breakpoints(u.degree() + 1), v.breakpoints(v.degree() + 1)}};
}

ParametricSurface read_local_surface(Entity surface) {
  if (surface.is(IfcPlane)) return planar_surface();
  if (surface.is(IfcCylindricalSurface)) return cylindrical_surface(surface[1].positive_length());
  if (surface.is(IfcSphericalSurface)) return toroidal_surface(0, surface[1].positive_length());
  if (surface.is(IfcToroidalSurface)) {
    return toroidal_surface(surface[1].positive_length(), surface[2].positive_length());
  }
  surface.fail("this kind of surface is not supported");
}

/// A cylinder, a sphere or a torus, as a circle that is swept.
CurveSweep elementary_sweep(Entity surface) {
  const Placement frame = read_axes(surface[0]);
  const bool revolves = !surface.is(IfcCylindricalSurface);
  const bool is_torus = surface.is(IfcToroidalSurface);
  const double radius = surface[is_torus ? 2 : 1].positive_length();
  const Segment circle =
      Segment::conic(frame.to_world({is_torus ? surface[1].positive_length() : 0, 0, 0}),
                     radius * frame.axes[0], radius * frame.axes[revolves ? 2 : 1],
                     revolves && !is_torus ? -pi / 2 : 0, revolves && !is_torus ? pi : full_turn);
  return {{circle}, frame, revolves};
}

void note_fitted(Entity spline, ItemContext& context) {
  context.diagnostics.add(
      spline, fmt::format("replaced by arcs to within {:g} mm", tolerance::max_precision * 1000),
      Status::approximate);
}

/// The curve of a swept surface, with no chords in it.
Curve read_generatrix(Entity surface, ItemContext& context) {
  const Entity profile = surface[0].entity(IfcProfileDef);
  if (profile.type() == IfcArbitraryOpenProfileDef || profile.is(IfcArbitraryClosedProfileDef)) {
    if (const Entity curve = profile[2].entity(IfcCurve); curve.is(IfcBSplineCurve)) {
      note_fitted(curve, context);
      Curve arcs = read_spline_arcs(curve, context);
      if (arcs.empty()) curve.fail("it has no length");
      return arcs;
    }
  }
  ItemContext apart{context.model};
  Curve curve = read_profile_curve(surface[0], apart);
  if (apart.diagnostics.status() != Status::exact) throw Error{"its surface is free-form"};
  context.diagnostics.add(apart.diagnostics);
  context.spend(profile, static_cast<double>(curve.size()));
  return curve;
}

/// Some exporters give a swept surface's curve, or its direction, in place already, and a Position
/// as well. If the corners of its face are on the surface only without that, it is left out.
CurveSweep read_sweep(Entity surface, const Curve& curve, std::span<const glm::dvec3> corners,
                      ItemContext& context) {
  const bool revolves = surface.is(IfcSurfaceOfRevolution);
  const Placement axis = revolves ? read_axes(surface[2])
                                  : Placement::from_axis({0, 0, 0}, read_direction(surface[2]));
  const Placement position = read_axes(surface[1]);
  CurveSweep stated{transformed(curve, position.matrix()), position * axis, revolves};
  if (corners.empty() || position.matrix() == glm::dmat4{1}) return stated;
  constexpr std::size_t enough = 64;
  std::vector<glm::dvec3> some;
  for (std::size_t i = 0; i < corners.size(); i += 1 + corners.size() / enough)
    some.push_back(corners[i]);
  const auto fits = [&](const CurveSweep& sweep) {
    return sweep.misfit(some, context.faceting(surface)) <=
           tolerance::vertex_gap + context.tolerance();
  };
  if (fits(stated)) return stated;
  for (const CurveSweep& other :
       {CurveSweep{curve, axis, revolves}, CurveSweep{curve, stated.axis, revolves},
        CurveSweep{stated.curve, axis, revolves}}) {
    if (!fits(other)) continue;
    context.diagnostics.add(
        surface,
        "its Position moves it off the edges of its face, and is ignored where it does so");
    return other;
  }
  return stated;
}

}  // namespace

Entity basis_surface(Entity surface) {
  for (int depth = 0; surface.is(IfcBoundedSurface) && !surface.is(IfcBSplineSurface); ++depth) {
    ItemContext::check_nesting(surface, depth);
    surface = surface[0].entity(IfcSurface);
  }
  return surface;
}

bool has_curved_surface(Entity face) {
  return face.is(IfcFaceSurface) && !basis_surface(face[1].entity()).is(IfcPlane);
}

ParametricSurface read_surface(Entity surface, ItemContext& context,
                               std::span<const glm::dvec3> corners) {
  const Entity basis = basis_surface(surface);
  if (basis.is(IfcBSplineSurface)) return read_spline_surface(basis, context).surface;
  if (!basis.is(IfcSweptSurface)) {
    ParametricSurface local = read_local_surface(basis);
    return placed(std::move(local), read_axes(basis[0]));
  }
  const CurveSweep sweep =
      read_sweep(basis, read_profile_curve(basis[0], context), corners, context);
  return with_error_context(basis, [&] { return sweep.parametric(context.faceting(basis)); });
}

std::vector<SweptSurface> read_exact_surfaces(Entity surface, std::span<const glm::dvec3> corners,
                                              ItemContext& context) {
  const Entity basis = basis_surface(surface);
  if (basis.is(IfcPlane)) return {SweptSurface{read_axes(basis[0])}};
  if (basis.is(IfcElementarySurface)) return elementary_sweep(basis).exact(context.precision());
  if (basis.is(IfcSweptSurface)) {
    return read_sweep(basis, read_generatrix(basis, context), corners, context)
        .exact(context.precision());
  }
  if (!basis.is(IfcBSplineSurface)) throw Error{"its kind of surface is not supported"};
  const SplineSurface spline = read_spline_surface(basis, context);
  const std::optional<CurveSweep> sweep =
      as_sweep(spline.surface, spline.breakpoints, context.faceting(basis));
  if (!sweep) throw Error{"its surface is free-form"};
  note_fitted(basis, context);
  return sweep->exact(context.precision());
}

}  // namespace ifcsdf::ifc

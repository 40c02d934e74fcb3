#include "ifc/curves/surfaces.h"

#include "ifc/axes.h"
#include "ifc/curves/profiles.h"
#include "ifc/curves/splines.h"

namespace ifcsdf::ifc {
namespace {

ParametricSurface read_spline_surface(Entity entity, ItemContext& context) {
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
  return bspline_surface(u, v, points, context.faceting(entity));
}

ParametricSurface read_local_surface(Entity surface, ItemContext& context) {
  if (surface.is(IfcPlane)) return planar_surface();
  if (surface.is(IfcCylindricalSurface)) return cylindrical_surface(surface[1].positive_length());
  if (surface.is(IfcSphericalSurface)) return toroidal_surface(0, surface[1].positive_length());
  if (surface.is(IfcToroidalSurface)) {
    return toroidal_surface(surface[1].positive_length(), surface[2].positive_length());
  }
  if (surface.is(IfcSurfaceOfLinearExtrusion)) {
    const Curve curve = read_profile_curve(surface[0], context);
    return extruded_surface(curve, read_direction(surface[2]), context.faceting(surface));
  }
  if (surface.is(IfcSurfaceOfRevolution)) {
    const Curve curve = read_profile_curve(surface[0], context);
    const Placement axis = read_axes(surface[2]);
    return with_error_context(
        surface, [&] { return revolved_surface(curve, axis, context.faceting(surface)); });
  }
  surface.fail("this kind of surface is not supported");
}

}  // namespace

Entity basis_surface(Entity surface) {
  for (int depth = 0; surface.is(IfcBoundedSurface) && !surface.is(IfcBSplineSurface); ++depth) {
    ItemContext::check_nesting(surface, depth);
    surface = surface[0].entity(IfcSurface);
  }
  return surface;
}

ParametricSurface read_surface(Entity surface, ItemContext& context) {
  const Entity basis = basis_surface(surface);
  if (basis.is(IfcBSplineSurface)) return read_spline_surface(basis, context);
  return placed(read_local_surface(basis, context),
                read_axes(basis[basis.is(IfcSweptSurface) ? 1 : 0]));
}

}  // namespace ifcsdf::ifc

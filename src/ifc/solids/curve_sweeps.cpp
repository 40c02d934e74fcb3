// Reads profiles that are swept along a curve, with a fixed direction or a surface to orient them.

#include <algorithm>

#include "ifc/curves/directrix.h"
#include "ifc/curves/surfaces.h"
#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"
#include "solid/construction/composite_sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// Revit's reference surface is the directrix extruded, but it draws the profile with x against the
/// direction of that extrusion, and not along the surface's normal.
bool is_from_revit(Entity item, Entity surface) {
  if (!surface.is(IfcSurfaceOfLinearExtrusion) || surface[0].entity()[2].find() != item[2].find()) {
    return false;
  }
  return std::ranges::any_of(item.document().all(IfcApplication), [](Entity application) {
    return application[2].text().find("Revit") != std::string::npos;
  });
}

ReferenceDirection fixed(glm::dvec3 direction) {
  return [direction](glm::dvec3) { return direction; };
}

ReferenceDirection read_reference(Entity item, ItemContext& context) {
  if (!item.is(IfcSurfaceCurveSweptAreaSolid)) return fixed(read_direction(item[5]));
  const Entity basis = basis_surface(item[5].entity(IfcSurface));
  if (basis.is(IfcPlane)) return fixed(read_axes(basis[0]).axes[2]);
  if (is_from_revit(item, basis)) {
    return fixed(read_axes(basis[1]).axes * -read_direction(basis[2]));
  }
  return [surface = read_surface(basis, context)](glm::dvec3 p) {
    return surface.normal(surface.parameters(p));
  };
}

}  // namespace

Solid curve_swept_area(Entity item, ItemContext& context) {
  const MitredDirectrix directrix{read_directrix(item[2], item[3], item[4], context),
                                  context.precision()};
  const bool is_exact_so_far = context.diagnostics.status() == Status::exact;
  const ReferenceDirection reference = read_reference(item, context);
  return sweep_areas(item, context, [&](const Profile& area) {
    const std::optional<Solid> exact =
        is_exact_so_far ? exact_directrix_sweep(area, directrix, reference) : std::nullopt;
    return exact ? *exact
                 : context.shell(item, facet_directrix_sweep(area, directrix, reference,
                                                             context.faceting(item)));
  });
}

}  // namespace ifcsdf::ifc

// Reads profiles that are swept along a curve, with a fixed direction or a surface to orient them.

#include <algorithm>

#include "ifc/curves/centre_line.h"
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
  return [direction](std::size_t, double) { return direction; };
}

ReferenceDirection read_reference(Entity item, const Curve& directrix, ItemContext& context) {
  if (!item.is(IfcSurfaceCurveSweptAreaSolid)) return fixed(read_direction(item[5]));
  const Entity basis = basis_surface(item[5].entity(IfcSurface));
  if (basis.is(IfcPlane)) return fixed(read_axes(basis[0]).axes[2]);
  if (is_from_revit(item, basis)) {
    return fixed(read_axes(basis[1]).axes * -read_direction(basis[2]));
  }
  return [surface = read_surface(basis, context), &directrix](std::size_t i, double t) {
    return surface.normal(surface.parameters(directrix[i].point(t)));
  };
}

/// The profile starts with its x towards the reference, and from there on rolls with the track.
Solid sweep_with_cant(Entity item, ItemContext& context) {
  const CentreLine& track = read_centre_line(item[2].entity(), context);
  const double from = std::max(item[3].length_or(-infinity), track.breakpoints.front());
  const double to = std::min(item[4].length_or(infinity), track.breakpoints.back());
  if (!(from < to)) item.fail("nothing of its directrix is left between its limits");
  const glm::dvec3 x = read_direction(item[5]) * track.frame(track.breakpoints.front()).axes;
  const Placement local = with_normal_first(Placement::from_axes({0, 0, 0}, {1, 0, 0}, x));
  const std::vector<SectionPlace> places{{from, local, local}, {to, local, local}};
  return sweep_areas(item, context, [&](const Profile& area) {
    return sweep_sections(item, track, places,
                          std::vector(2, oriented({area}, context.precision())), true, context);
  });
}

}  // namespace

Solid curve_swept_area(Entity item, ItemContext& context) {
  if (item.is(IfcDirectrixDerivedReferenceSweptAreaSolid) &&
      item[2].entity().is(IfcSegmentedReferenceCurve)) {
    return sweep_with_cant(item, context);
  }
  const MitredDirectrix directrix{read_directrix(item[2], item[3], item[4], context),
                                  context.precision()};
  const bool is_exact_so_far = context.diagnostics.status() == Status::exact;
  const ReferenceDirection reference = read_reference(item, directrix.segments, context);
  return sweep_areas(item, context, [&](const Profile& area) {
    const std::optional<Solid> exact =
        is_exact_so_far ? exact_directrix_sweep(area, directrix, reference) : std::nullopt;
    return exact ? *exact
                 : solid_of_lofts(item,
                                  facet_directrix_sweep(area, directrix, !is_exact_so_far,
                                                        reference, context.faceting(item)),
                                  context);
  });
}

}  // namespace ifcsdf::ifc

// Reads surfaces that are items in their own right, and so have no inside.

#include "geometry/sweeps/faceted_sweeps.h"
#include "geometry/tessellation/trimmed_surface.h"
#include "ifc/axes.h"
#include "ifc/curves/profiles.h"
#include "ifc/curves/surfaces.h"
#include "ifc/solids/items.h"

namespace ifcsdf::ifc {

Solid bounded_plane(Entity item, ItemContext& context) {
  Profile area{read_boundary(item[1], context)};
  for (const Attribute inner : item[2]) area.voids.push_back(read_boundary(inner, context));
  Mesh mesh = facet_planar_sheet(area, context.faceting(item));
  return context.shell(item, std::move(mesh)).placed(read_axes(item[0].entity(IfcPlane)[0]));
}

Solid extruded_curve(Entity item, ItemContext& context) {
  const glm::dvec3 offset = read_direction(item[2]) * item[3].length();
  Mesh mesh =
      facet_extruded_sheet(read_profile_curve(item[0], context), offset, context.faceting(item));
  return context.shell(item, std::move(mesh)).placed(read_axes(item[1]));
}

Solid whole_surface(Entity item, ItemContext& context) {
  context.note_approximation(item);
  Mesh mesh;
  add_trimmed_surface(mesh, read_surface(item, context), {}, true, context.faceting(item));
  return context.shell(item, std::move(mesh));
}

}  // namespace ifcsdf::ifc

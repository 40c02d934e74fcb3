
#include "ifc/axes.h"
#include "ifc/curves/outlines.h"
#include "ifc/curves/profiles.h"
#include "ifc/facets/curved_faces.h"
#include "ifc/facets/loft.h"
#include "ifc/solids/items.h"

namespace ifcsdf::ifc {

Solid bounded_plane(Entity item, Context& context) {
  Profile area{read_boundary(item[1], context)};
  for (const Attribute inner : item[2]) area.voids.push_back(read_boundary(inner, context));
  Slices flat = match_areas(item, {&area, 1}, context);
  Mesh mesh;
  mesh.vertices = std::move(flat.points[0]);
  add_slice(mesh, flat.loop_ends, 0);
  return context.shell(item, std::move(mesh)).placed(read_axes(item[0].entity(IfcPlane)[0]));
}

Solid extruded_curve(Entity item, Context& context) {
  const glm::dvec3 offset = read_direction(item[2]) * item[3].length();
  Mesh mesh;
  for (const Segment& segment : read_profile_curve(item[0], context)) {
    if (!segment.is_line()) context.faceted(item);
    const double count = chord_count(segment, context.tolerance());
    context.spend(item, count);
    for (int i = 0; i < count; ++i) {
      const glm::dvec3 a = segment.point(i / count);
      const glm::dvec3 b = segment.point((i + 1) / count);
      const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
      mesh.vertices.insert(mesh.vertices.end(), {a, b, b + offset, a + offset});
      mesh.add_face(std::array{first, first + 1, first + 2, first + 3});
    }
  }
  return context.shell(item, std::move(mesh)).placed(read_axes(item[1]));
}

Solid whole_surface(Entity item, Context& context) {
  context.faceted(item);
  Mesh mesh;
  add_curved_face(mesh, item, read_surface(item, context), {}, true, context);
  return context.shell(item, std::move(mesh));
}

}  // namespace ifcsdf::ifc

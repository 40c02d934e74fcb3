// Reads the items of constructive solid geometry (CSG): primitives, half-spaces and booleans.

#include "ifc/axes.h"
#include "ifc/curves/profiles.h"
#include "ifc/solids/items.h"
#include "ifc/solids/shell_flaws.h"

namespace ifcsdf::ifc {
namespace {

glm::dvec3 three_sizes(Entity item) {
  return {item[1].positive_length(), item[2].positive_length(), item[3].positive_length()};
}

Solid at_position(Entity item, const Solid& solid) { return solid.placed(read_axes(item[0])); }

}  // namespace

Solid block(Entity item, ItemContext&) { return at_position(item, Block{three_sizes(item)}); }

Solid sphere(Entity item, ItemContext&) {
  return at_position(item, Sphere{item[1].positive_length()});
}

Solid cylinder(Entity item, ItemContext&) {
  return at_position(
      item, Cylinder{.radius = item[2].positive_length(), .height = item[1].positive_length()});
}

Solid cone(Entity item, ItemContext&) {
  return at_position(
      item, Cone{.radius = item[2].positive_length(), .height = item[1].positive_length()});
}

Solid pyramid(Entity item, ItemContext& context) {
  const glm::dvec3 size = three_sizes(item);
  const Solid solid = Pyramid{.base = {size.x, size.y}, .height = size.z};
  const bool from_corner = context.model.options.pyramid_origin == PyramidOrigin::corner;
  return at_position(item, from_corner ? solid.placed({{size.x / 2, size.y / 2, 0}}) : solid);
}

Solid bounding_box(Entity item, ItemContext& context) {
  context.diagnostics.add(item, "the body is only a box around the real shape",
                          Status::approximate);
  return Solid{Block{three_sizes(item)}}.placed({read_point(item[0])});
}

Solid half_space(Entity item, ItemContext& context) {
  const Entity surface = item[0].entity(IfcSurface);
  if (!surface.is(IfcPlane)) item.fail("only a plane can bound a half-space");
  const Placement plane = read_axes(surface[0]);
  Solid solid = Solid::half_space(plane.origin, item[1].flag() ? plane.axes[2] : -plane.axes[2]);
  if (!item.is(IfcPolygonalBoundedHalfSpace)) return solid;
  return solid & Solid::prism({read_boundary(item[3], context)}).placed(read_axes(item[2]));
}

Solid boolean_result(Entity item, ItemContext& context) {
  if (context.operands.size() != 2) item.fail("it does not have two operands");
  const Solid& first = context.operands[0];
  const Solid& second = context.operands[1];
  if (item[0].is("DIFFERENCE")) check_cutter(item, second, context.diagnostics);
  if (item[0].is("DIFFERENCE")) return first.empty() || second.empty() ? first : first - second;
  if (item[0].is("INTERSECTION")) return first.empty() || second.empty() ? Solid{} : first & second;
  if (item[0].is("UNION")) return first | second;
  item[0].fail("is no boolean operator");
}

}  // namespace ifcsdf::ifc

#include "ifc/context.h"

#include <fmt/core.h>

#include "ifc/axes.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {

Context::Level::Level(Context& context, Entity entity) : context_{context} {
  if (context.depth_ == limits::nesting) {
    entity.fail(
        fmt::format("it is part of a cycle, or past the limit of {} on nesting", limits::nesting));
  }
  context.spend(entity, 1);
  ++context.depth_;
}

std::size_t Context::spend(Entity entity, double pieces) {
  pieces_ += pieces;
  if (!(pieces_ <= limits::pieces_in_item)) {
    entity.fail(fmt::format("it is past the limit of {} segments and facets in one item",
                            limits::pieces_in_item));
  }
  return static_cast<std::size_t>(pieces);
}

const std::vector<glm::dvec3>& Context::points(Attribute reference) {
  const Entity list = reference.entity(IfcCartesianPointList);
  return shared.point_lists.get(list, [&] { return read_points(list); });
}

void Context::faceted(Entity entity) {
  notes.add(entity, fmt::format("faceted to within {:g} mm", tolerance() * 1000),
            Status::approximate);
}

Solid Context::shell(Entity item, Mesh mesh) {
  if (mesh.loops.empty()) item.fail("it has no faces");
  std::vector<std::string> remarks;
  Solid solid = Solid::shell(std::move(mesh), &remarks, precision());
  for (const std::string& remark : remarks) notes.add(item, remark);
  return solid;
}

}  // namespace ifcsdf::ifc

// Reads extrusions and revolutions whose profile turns into another on the way.

#include <array>

#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"
#include "solid/construction/composite_sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// The union of what `sweep` makes of each pair of a start area and an end area.
template <class Sweep>
Solid sweep_pairs(Entity item, ItemContext& context, const Sweep& sweep) {
  const std::vector<Profile>& ends = read_areas(item[4], context);
  std::size_t i = 0;
  return sweep_areas(item, context, [&](const Profile& start) {
    if (i == ends.size()) item.fail("its profiles differ in their numbers of parts");
    return sweep(std::array{start, ends[i++]});
  });
}

}  // namespace

Solid tapered_extrusion(Entity item, ItemContext& context) {
  const glm::dvec3 offset = read_extrusion(item, context);
  if (std::abs(offset.z) < context.precision()) {
    item.fail("it is extruded within the plane of its profile");
  }
  return sweep_pairs(item, context, [&](const std::array<Profile, 2>& areas) {
    if (const std::optional<Solid> cone = conical_frustum(areas, offset)) return *cone;
    return context.shell(item, facet_tapered_extrusion(areas, offset, context.faceting(item)));
  });
}

Solid tapered_revolution(Entity item, ItemContext& context) {
  const AxisAngle rotation = read_revolution(item, context);
  if (rotation.angle == 0) item.fail("its angle is zero");
  return sweep_pairs(item, context, [&](const std::array<Profile, 2>& areas) {
    return context.shell(item, facet_tapered_revolution(areas, rotation, context.faceting(item)));
  });
}

}  // namespace ifcsdf::ifc

#pragma once

#include "ifc/axes.h"
#include "ifc/curves/profiles.h"

/// What the kinds of IfcSweptAreaSolid have in common.
namespace ifcsdf::ifc {

/// Counter-clockwise about an axis in the profile's plane.
struct Revolution {
  glm::dvec2 point;
  glm::dvec2 direction;  ///< Of unit length.
  double angle;          ///< From 0 to a full turn.
};

/// How far an IfcExtrudedAreaSolid moves its profile.
[[nodiscard]] glm::dvec3 read_extrusion(Entity item, Context& context);
[[nodiscard]] Revolution read_revolution(Entity item, Context& context);

/// The union of what `sweep` makes of each area of the item's profile, at the item's Position.
template <class Sweep>
[[nodiscard]] Solid sweep_areas(Entity item, Context& context, const Sweep& sweep) {
  std::vector<Solid> solids;
  for (const Profile& area : read_areas(item[0], context)) solids.push_back(sweep(area));
  return Solid::union_of(solids).placed(read_axes(item[1]));
}

}  // namespace ifcsdf::ifc

// Reads extrusions, revolutions and swept disks, and curves that are drawn as tubes.

#include "ifc/solids/sweeps.h"

#include <cmath>
#include <utility>

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/fillets.h"
#include "geometry/curves/operations.h"
#include "ifc/axes.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/directrix.h"
#include "ifc/curves/profiles.h"
#include "ifc/solids/items.h"
#include "solid/construction/composite_sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// In radians. A revolution that is short of a full turn by less, such as 6.28318, is closed.
constexpr double turn_shortfall = 1e-5;

}  // namespace

glm::dvec3 read_extrusion(Entity item, ItemContext& context) {
  const double depth = item[3].length();
  if (depth == 0) item.fail("its depth is zero");
  if (depth < 0) {
    context.diagnostics.add(item, "its depth is negative, so it is extruded backwards");
  }
  return read_direction(item[2]) * depth;
}

AxisAngle read_revolution(Entity item, ItemContext& context, const Placement& plane) {
  const Placement axis = inverse(plane) * read_axes(item[2]);
  if (std::abs(axis.axes[2].z) > tolerance::axis_tilt ||
      std::abs(axis.origin.z) > tolerance::open_gap_factor * context.precision()) {
    item.fail("its axis is not in the plane of its profile");
  }
  const double angle = item[3].angle();
  if (std::abs(angle) > full_turn + tolerance::turn_excess) {
    context.diagnostics.add(item, "its angle is past a full turn");
  }
  return {axis.origin, glm::normalize(glm::dvec2{axis.axes[2]}) * (angle < 0 ? -1.0 : 1.0),
          std::abs(angle) > full_turn - turn_shortfall ? full_turn : std::abs(angle)};
}

Solid extruded_area(Entity item, ItemContext& context) {
  const glm::dvec3 offset = read_extrusion(item, context);
  const CachedProfile& profile = read_profile(item[0], context);
  const Placement plane = profile.plane.value_or(Placement{});
  return sweep_areas(item, profile.areas, plane, [&](const Profile& area) {
    return Solid::extrusion(area, offset * plane.axes);
  });
}

Solid revolved_area(Entity item, ItemContext& context) {
  const CachedProfile& profile = read_profile(item[0], context);
  const Placement plane = profile.plane.value_or(Placement{});
  const AxisAngle rotation = read_revolution(item, context, plane);
  return sweep_areas(item, profile.areas, plane, [&](const Profile& area) {
    const Placement axis =
        Placement::from_axes({rotation.point, 0}, {0, 0, 1}, {rotation.direction, 0});
    const Box box = curve_bounds(transformed(area.outline, inverse(axis).matrix()));
    if (std::min(-box.min.y, box.max.y) > tolerance::axis_overlap) {
      context.diagnostics.add(item,
                              "its axis crosses its profile, so it is all that both sides sweep");
    }
    return Solid::revolution(area, rotation.point, rotation.direction, rotation.angle);
  });
}

Solid swept_disk(Entity item, ItemContext& context) {
  Curve directrix = read_directrix(item[0], item[3], item[4], context);
  if (item.is(IfcSweptDiskSolidPolygonal) && item[5]) {
    Filleted filleted = fillet_polyline(directrix, item[5].length(), context.precision());
    if (filleted.shrunk) {
      context.diagnostics.add(item, "the fillet radius does not fit, and was reduced");
    }
    directrix = std::move(filleted.curve);
  }
  return Solid::swept_disk(with_ellipses_faceted(directrix, context.faceting(item)),
                           item[1].positive_length(), item[2].length_or(0));
}

Solid curve_tube(Entity item, ItemContext& context) {
  const double radius = context.model.options.curve_radius;
  if (radius <= 0) {
    context.diagnostics.add(item, "a curve has no volume");
    return {};
  }
  const Curve curve =
      with_ellipses_faceted(read_path(item, context).curve(), context.faceting(item));
  return tubes_along(curve, radius, context.precision());
}

}  // namespace ifcsdf::ifc

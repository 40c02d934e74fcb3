#include "ifc/model/grids.h"

#include "geometry/curves/chords.h"
#include "geometry/curves/intersection.h"
#include "geometry/curves/offset.h"
#include "ifc/axes.h"
#include "ifc/curves/curves.h"

namespace ifcsdf::ifc {
namespace {

/// An IfcGridAxis moved sideways, in the direction that its SameSense gives it.
Curve offset_axis(Entity axis, double distance, ItemContext& context) {
  const Entity curve = axis[1].entity(IfcCurve);
  const Path path = curve.is(IfcLine) ? read_between(curve, {}, {.parameter = 1}, true, context)
                                      : read_path(curve, context);
  const Curve segments = with_ellipses_faceted(path.curve(), context.faceting(axis));
  return offset(axis[2].flag() ? segments : reversed(segments), distance, false);
}

CurveIntersection read_crossing(Attribute reference, ItemContext& context) {
  const Entity crossing = reference.entity(IfcVirtualGridIntersection);
  const auto axis = [&](int i) {
    return offset_axis(crossing[0][i].entity(IfcGridAxis), crossing[1][i].length_or(0), context);
  };
  const Curve first = axis(0);
  const Curve second = axis(1);
  // Axes need not be drawn as far as their crossing.
  std::optional<CurveIntersection> found = intersect(first, second, context.faceting(crossing));
  if (!found) crossing.fail("its axes do not cross");
  found->point.z = crossing[1][2].length_or(0);
  return *found;
}

}  // namespace

Placement read_grid_axes(Attribute location, Attribute direction, ItemContext& context) {
  auto [origin, x] = read_crossing(location, context);
  if (direction) {
    x = direction.entity().is(IfcDirection) ? read_direction(direction)
                                            : read_crossing(direction, context).point - origin;
  }
  return Placement::from_axes(origin, {0, 0, 1}, x);
}

}  // namespace ifcsdf::ifc

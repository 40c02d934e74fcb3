#include <cmath>
#include <utility>

#include "ifc/axes.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/directrix.h"
#include "ifc/curves/outlines.h"
#include "ifc/curves/profiles.h"
#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"

namespace ifcsdf::ifc {
namespace {

Curve with_fillets(Entity item, const Curve& polyline, Context& context) {
  const double radius = item[5].length();
  std::vector<Corner> corners;
  for (const Segment& segment : polyline) {
    if (!segment.is_line()) return polyline;
    corners.push_back({segment.start(), radius});
  }
  const glm::dvec3 end = polyline.back().end();
  const bool closed = glm::distance(corners[0].point, end) < context.precision();
  if (!closed) corners.push_back({end});
  Rounded rounded = round_corners(corners, closed);
  if (rounded.shrunk) context.notes.add(item, "the fillet radius does not fit, and was reduced");
  return std::move(rounded.curve);
}

}  // namespace

glm::dvec3 read_extrusion(Entity item, Context& context) {
  const double depth = item[3].length();
  if (depth == 0) item.fail("its depth is zero");
  if (depth < 0) context.notes.add(item, "its depth is negative, so it is extruded backwards");
  return read_direction(item[2]) * depth;
}

Revolution read_revolution(Entity item, Context& context) {
  const Placement axis = read_axes(item[2]);
  if (std::abs(axis.axes[2].z) > 1e-5 || std::abs(axis.origin.z) > 10 * context.precision()) {
    item.fail("its axis is not in the plane of its profile");
  }
  const double angle = item[3].angle();
  if (std::abs(angle) > full_turn + 1e-3) context.notes.add(item, "its angle is past a full turn");
  return {axis.origin, glm::normalize(glm::dvec2{axis.axes[2]}) * (angle < 0 ? -1.0 : 1.0),
          std::abs(angle) > full_turn - 1e-5 ? full_turn : std::abs(angle)};
}

Solid extruded_area(Entity item, Context& context) {
  const glm::dvec3 offset = read_extrusion(item, context);
  return sweep_areas(item, context,
                     [&](const Profile& area) { return Solid::extrusion(area, offset); });
}

Solid revolved_area(Entity item, Context& context) {
  const Revolution turn = read_revolution(item, context);
  return sweep_areas(item, context, [&](const Profile& area) {
    return Solid::revolution(area, turn.point, turn.direction, turn.angle);
  });
}

Solid swept_disk(Entity item, Context& context) {
  Curve directrix = read_directrix(item[0], item[3], item[4], context);
  if (item.is(IfcSweptDiskSolidPolygonal) && item[5]) {
    directrix = with_fillets(item, directrix, context);
  }
  return Solid::swept_disk(with_ellipses_faceted(item, directrix, context),
                           item[1].positive_length(), item[2].length_or(0));
}

Solid curve_tube(Entity item, Context& context) {
  const double radius = context.shared.options.curve_radius;
  if (radius <= 0) {
    context.notes.add(item, "a curve has no volume");
    return {};
  }
  const Curve curve = with_ellipses_faceted(item, read_path(item, context).curve(), context);
  // Drawings double back and jump, where one tube would grow spikes or bridge the gap.
  std::vector<Solid> tubes;
  Curve run;
  for (std::size_t i = 0; i < curve.size(); ++i) {
    const bool too_tight = !curve[i].is_line() && glm::length(curve[i].x_axis()) <= radius;
    run.push_back(too_tight ? Segment::line(curve[i].start(), curve[i].end()) : curve[i]);
    if (run.back().length() < context.precision()) run.pop_back();
    const bool goes_on = i + 1 < curve.size() &&
                         glm::distance(curve[i].end(), curve[i + 1].start()) < radius &&
                         glm::dot(glm::normalize(curve[i].derivative(1)),
                                  glm::normalize(curve[i + 1].derivative(0))) > -0.5;
    if (!goes_on && !run.empty()) {
      tubes.push_back(Solid::swept_disk(std::exchange(run, {}), radius));
    }
  }
  return Solid::union_of(tubes);
}

}  // namespace ifcsdf::ifc

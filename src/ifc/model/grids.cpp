#include "ifc/model/grids.h"

#include <cmath>

#include "ifc/axes.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/outlines.h"

namespace ifcsdf::ifc {
namespace {

/// An IfcGridAxis moved sideways, in the direction that its SameSense gives it.
Curve offset_axis(Entity axis, double distance, Context& context) {
  const Entity curve = axis[1].entity(IfcCurve);
  const Path path = curve.is(IfcLine) ? read_between(curve, {}, {.parameter = 1}, true, context)
                                      : read_path(curve, context);
  const Curve segments = with_ellipses_faceted(axis, path.curve(), context);
  return offset(axis[2].flag() ? segments : reversed(segments), distance, false);
}

struct Crossing {
  glm::dvec3 point;
  glm::dvec3 tangent;  ///< Of the first axis.
};

Crossing read_crossing(Attribute reference, Context& context) {
  const Entity crossing = reference.entity(IfcVirtualGridIntersection);
  const auto axis = [&](int i) {
    return offset_axis(crossing[0][i].entity(IfcGridAxis), crossing[1][i].length_or(0), context);
  };
  const Curve first = axis(0);
  const Curve second = axis(1);
  context.spend(crossing, 9.0 * static_cast<double>(first.size() * second.size()));

  // Axes need not be drawn as far as their crossing, so the one that is least beyond them wins.
  std::optional<Crossing> best;
  double least = infinity;
  for (const Segment& a : first) {
    for (const Segment& b : second) {
      for (int seed = 0; seed < 9; ++seed) {
        const std::div_t thirds = std::div(seed, 3);
        const std::optional<glm::dvec2> t =
            meeting(a, b, glm::dvec2{thirds.quot, thirds.rem} * 0.4 + 0.1);
        if (!t) continue;
        const glm::dvec3 point = a.point(t->x);
        const double beyond = a.distance(point) + b.distance(point);
        if (beyond >= least - 1e-9) continue;
        least = beyond;
        best = {{point.x, point.y, crossing[1][2].length_or(0)}, a.derivative(t->x)};
      }
    }
  }
  if (!best) crossing.fail("its axes do not cross");
  return *best;
}

}  // namespace

Placement read_grid_axes(Attribute location, Attribute direction, Context& context) {
  auto [origin, x] = read_crossing(location, context);
  if (direction) {
    x = direction.entity().is(IfcDirection) ? read_direction(direction)
                                            : read_crossing(direction, context).point - origin;
  }
  return Placement::from_axes(origin, {0, 0, 1}, x);
}

}  // namespace ifcsdf::ifc

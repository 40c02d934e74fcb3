#include "ifc/curves/linear_placement.h"

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "ifc/axes.h"
#include "ifc/curves/alignment.h"

namespace ifcsdf::ifc {

LinearPosition read_linear_position(Entity point, Attribute curve, ItemContext& context) {
  const bool is_ifc4x1 = point.is(IfcDistanceExpression);
  const Entity basis = (!is_ifc4x1 && point[4] ? point[4] : curve).entity(IfcCurve);
  const AlignmentCurve& alignment = read_alignment(basis, context);
  const auto [station, offset] = read_station(point, alignment);
  if (!basis.is(IfcLine) && !basis.is(IfcConic) &&
      (station < alignment.breakpoints.front() - tolerance::station_gap ||
       station > alignment.breakpoints.back() + tolerance::station_gap)) {
    context.diagnostics.add(point, "it is past an end of its curve, which is continued to there");
  }
  Placement frame = alignment.frame(station);
  frame.origin = (is_ifc4x1 ? upright(frame) : frame).to_world({0, offset.y, offset.z}) +
                 offset.x * frame.axes[0];
  if (!(glm::length(frame.origin) < max_curve_reach) || !is_finite(frame.axes[0])) {
    point.fail("its curve is degenerate there");
  }
  return {station, frame};
}

Placement with_linear_axes(const Placement& frame, Entity axes, const glm::dmat3& reference) {
  return Placement::from_axes(frame.origin,
                              axes[1] ? reference * read_direction(axes[1]) : frame.axes[2],
                              axes[2] ? reference * read_direction(axes[2]) : frame.axes[0]);
}

Placement read_linear_axes(Attribute reference, ItemContext& context) {
  const Entity axes = reference.entity(IfcAxis2PlacementLinear);
  const Entity point = axes[0].entity(IfcPointByDistanceExpression);
  return with_linear_axes(read_linear_position(point, point[4], context).frame, axes);
}

Placement read_linear_placement(Entity placement, ItemContext& context) {
  const auto refers_to = [&](int index, Class type) {
    const std::optional<Entity> found = placement[index].find();
    return found && found->is(type);
  };
  // CartesianPosition is the last attribute in every release that has linear placements.
  for (int i = 4; i >= 2; --i) {
    if (refers_to(i, IfcAxis2Placement3D)) return read_axes(placement[i]);
  }
  // IFC4X1 has a curve, a distance and an orientation. IFC4X2 puts a parent before them.
  for (const int i : {0, 1}) {
    if (!refers_to(i, IfcCurve)) continue;
    const Placement frame =
        upright(read_linear_position(placement[i + 1].entity(), placement[i], context).frame);
    if (!placement[i + 2]) return frame;
    const Entity orientation = placement[i + 2].entity(IfcOrientationExpression);
    const glm::dvec3 up = read_direction(orientation[1]);
    return frame *
           Placement::from_axes({0, 0, 0}, up, glm::cross(read_direction(orientation[0]), up));
  }
  return read_linear_axes(placement[1], context);
}

}  // namespace ifcsdf::ifc

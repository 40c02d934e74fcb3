#include "ifc/curves/linear_placement.h"

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "ifc/axes.h"
#include "ifc/curves/centre_line.h"

namespace ifcsdf::ifc {

LinearPosition read_linear_position(Entity point, Attribute curve, ItemContext& context) {
  const bool is_ifc4x1 = point.is(IfcDistanceExpression);
  const Entity basis = (!is_ifc4x1 && point[4] ? point[4] : curve).entity(IfcCurve);
  const CentreLine& centre_line = read_centre_line(basis, context);
  const auto [chainage, offset] = read_chainage(point, centre_line);
  if (!basis.is(IfcLine) && !basis.is(IfcConic) &&
      (chainage < centre_line.breakpoints.front() - tolerance::chainage_gap ||
       chainage > centre_line.breakpoints.back() + tolerance::chainage_gap)) {
    context.diagnostics.add(point, "it is past an end of its curve, which is continued to there");
  }
  Placement frame = centre_line.frame(chainage);
  frame.origin = (is_ifc4x1 ? upright(frame) : frame).to_world({0, offset.y, offset.z}) +
                 offset.x * frame.axes[0];
  if (!(glm::length(frame.origin) < max_curve_reach) || !is_finite(frame.axes[0])) {
    point.fail("its curve is degenerate there");
  }
  return {chainage, frame};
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

}  // namespace ifcsdf::ifc

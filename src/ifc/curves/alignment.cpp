#include "ifc/curves/alignment.h"

#include "geometry/curves/chords.h"
#include "ifc/axes.h"
#include "ifc/curves/curve_segments.h"
#include "ifc/curves/curves.h"

namespace ifcsdf::ifc {
namespace {

/// Without the segments of no length that only mark an end.
std::vector<PlaneSegment> read_segments(Entity curve, ItemContext& context) {
  std::vector<PlaneSegment> segments;
  for (const Attribute item : curve[0]) {
    PlaneSegment segment = read_curve_segment(item.entity(IfcCurveSegment), context);
    if (segment.length > 0) segments.push_back(std::move(segment));
  }
  if (segments.empty()) curve.fail("it has no length");
  return segments;
}

/// An alignment that was read before adds nothing to the context's count of nesting.
const AlignmentCurve& read_base(Attribute reference, ItemContext& context) {
  const AlignmentCurve& base = read_alignment(reference.entity(IfcCurve), context);
  ItemContext::check_nesting(reference.owner(), base.depth + 1);
  return base;
}

AlignmentCurve read_gradient(Entity curve, ItemContext& context) {
  const AlignmentCurve& base = read_base(curve[2], context);
  const std::vector<PlaneSegment> segments = read_segments(curve, context);
  return with_error_context(curve, [&] { return with_gradient(base, segments); });
}

AlignmentCurve read_offsets(Entity curve, ItemContext& context) {
  const AlignmentCurve& base = read_base(curve[0], context);
  std::vector<StationOffset> stations;
  for (const Attribute item : curve[1]) stations.push_back(read_station(item));
  return with_error_context(curve, [&] { return with_offsets(base, stations); });
}

AlignmentCurve read_plain_curve(Entity curve, ItemContext& context) {
  const Curve segments =
      with_ellipses_faceted(read_path(curve, context).curve(), context.faceting(curve));
  if (segments.empty()) curve.fail("it has no length");
  return alignment_along(segments);
}

}  // namespace

bool is_alignment_curve(Entity curve) {
  if (!curve.is(IfcCompositeCurve)) return curve.is(IfcOffsetCurveByDistances);
  const std::optional<Entity> first = curve[0][0].find();
  return first && first->is(IfcCurveSegment);
}

const AlignmentCurve& read_alignment(Entity curve, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  return context.model.alignments.get(curve, [&] {
    if (!is_alignment_curve(curve)) return read_plain_curve(curve, context);
    if (curve.is(IfcSegmentedReferenceCurve)) curve.fail("the cant of a track is not supported");
    if (curve.is(IfcOffsetCurveByDistances)) return read_offsets(curve, context);
    if (curve.is(IfcGradientCurve)) return read_gradient(curve, context);
    return horizontal_alignment(read_segments(curve, context));
  });
}

Path read_alignment_path(Entity curve, ItemContext& context) {
  const AlignmentCurve& alignment = read_alignment(curve, context);
  const double unit = curve.document().units.length;
  return with_error_context(
      curve, [&] { return alignment_chords(alignment, unit, context.faceting(curve)); });
}

StationOffset read_station(Attribute reference) {
  const Entity point = reference.entity(IfcPointByDistanceExpression);
  return {point[0].length(), {point[3].length_or(0), point[1].length_or(0), point[2].length_or(0)}};
}

Placement read_linear_axes(Attribute reference, ItemContext& context) {
  const Entity axes = reference.entity(IfcAxis2PlacementLinear);
  const StationOffset station = read_station(axes[0]);
  const AlignmentCurve& alignment = read_alignment(axes[0].entity()[4].entity(IfcCurve), context);
  const Placement frame = alignment.frame(station.distance) * Placement{station.offset};
  if (!(glm::length(frame.origin) < max_curve_reach)) axes.fail("its curve is degenerate there");
  return Placement::from_axes(frame.origin, axes[1] ? read_direction(axes[1]) : frame.axes[2],
                              axes[2] ? read_direction(axes[2]) : frame.axes[0]);
}

}  // namespace ifcsdf::ifc

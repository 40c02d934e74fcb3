#include "ifc/curves/alignment.h"

#include <utility>

#include "geometry/curves/alignment_path.h"
#include "ifc/curves/curve_segments.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/ifc4x1_alignment.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

AlignmentCurve read_offsets(Entity curve, ItemContext& context) {
  const AlignmentCurve& base = read_alignment(curve[0].entity(IfcCurve), context);
  std::vector<StationOffset> offsets;
  bool are_upright = false;
  for (const Attribute item : curve[1]) {
    offsets.push_back(read_station(item.entity(), base));
    are_upright = item.entity().is(IfcDistanceExpression);
  }
  return with_offsets(base, std::move(offsets), are_upright);
}

AlignmentCurve read_plain_curve(Entity curve, ItemContext& context) {
  // An alignment goes on past its ends, so any piece of a line stands for all of it.
  AlignmentCurve alignment =
      alignment_along(curve.is(IfcLine) ? read_between(curve, {}, {.parameter = 1}, true, context)
                                        : read_path(curve, context));
  alignment.is_faceted = context.diagnostics.status() != Status::exact;
  return alignment;
}

AlignmentCurve any_alignment(Entity curve, ItemContext& context) {
  if (!is_alignment_curve(curve)) return read_plain_curve(curve, context);
  if (curve.is(IfcOffsetCurveByDistances)) return read_offsets(curve, context);
  if (!curve.is(IfcCompositeCurve)) return read_ifc4x1_alignment(curve, context);
  if (!curve.is(IfcGradientCurve) && !curve.is(IfcSegmentedReferenceCurve)) {
    return chained(read_curve_segments(curve, context));
  }
  const AlignmentCurve& base = read_alignment(curve[2].entity(IfcCurve), context);
  return curve.is(IfcGradientCurve) ? with_gradient(base, read_curve_segments(curve, context))
                                    : with_cant(base, read_cant_segments(curve, context));
}

/// Keeps what is found meanwhile apart, since it holds for all that use the curve.
CachedAlignment read_for_cache(Entity curve, ItemContext& context) {
  CachedAlignment cached;
  std::swap(cached.diagnostics, context.diagnostics);
  try {
    cached.curve = with_error_context(curve, [&] { return any_alignment(curve, context); });
  } catch (const EntityError&) {
    context.diagnostics = std::move(cached.diagnostics);
    throw;
  }
  std::swap(cached.diagnostics, context.diagnostics);
  // An alignment that was read before adds nothing to the context's count of nesting.
  ItemContext::check_nesting(curve, cached.curve.depth);
  context.spend(curve, static_cast<double>(cached.curve.breakpoints.size()));
  return cached;
}

}  // namespace

bool is_alignment_curve(Entity curve) {
  if (!curve.is(IfcCompositeCurve)) {
    return curve.is(IfcOffsetCurveByDistances) || curve.is(IfcAlignmentCurve) ||
           curve.is(IfcCurveSegment2D);
  }
  const std::optional<Entity> first = curve[0][0].find();
  return first && first->is(IfcCurveSegment);
}

const AlignmentCurve& read_alignment(Entity curve, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  const CachedAlignment& cached =
      context.model.alignments.get(curve, [&] { return read_for_cache(curve, context); });
  context.diagnostics.add(cached.diagnostics);
  return cached.curve;
}

Path read_alignment_path(Entity curve, ItemContext& context) {
  const AlignmentCurve& alignment = read_alignment(curve, context);
  const double unit = curve.document().units.length;
  return with_error_context(
      curve, [&] { return alignment_path(alignment, unit, context.faceting(curve)); });
}

double read_measure(Attribute measure, const AlignmentCurve& alignment) {
  return measure.is("IFCPARAMETERVALUE") && alignment.station_at_parameter
             ? alignment.station_at_parameter(measure.number())
             : measure.length();
}

StationOffset read_station(Entity point, const AlignmentCurve& alignment) {
  const bool is_ifc4x1 = point.is(IfcDistanceExpression);
  if (!is_ifc4x1 && !point.is(IfcPointByDistanceExpression))
    point.fail("it is no distance along a curve");
  const double station = !is_ifc4x1 ? read_measure(point[0], alignment)
                         : point[4].flag(false)
                             ? alignment.station_at_plan_length(point[0].length())
                             : alignment.station_at_length(point[0].length());
  if (!(std::abs(station) <= limits::length))
    point.fail("it is past the limit of 1e12 m on lengths");
  return {station, {point[3].length_or(0), point[1].length_or(0), point[2].length_or(0)}};
}

}  // namespace ifcsdf::ifc

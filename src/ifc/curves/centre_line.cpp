#include "ifc/curves/centre_line.h"

#include <utility>

#include "geometry/curves/centre_line_path.h"
#include "ifc/curves/curve_segments.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/ifc4x1_centre_line.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

CentreLine read_offsets(Entity curve, ItemContext& context) {
  const CentreLine& base = read_centre_line(curve[0].entity(IfcCurve), context);
  std::vector<ChainageOffset> offsets;
  bool are_upright = false;
  for (const Attribute item : curve[1]) {
    offsets.push_back(read_chainage(item.entity(), base));
    are_upright = item.entity().is(IfcDistanceExpression);
  }
  return with_offsets(base, std::move(offsets), are_upright);
}

CentreLine read_plain_curve(Entity curve, ItemContext& context) {
  // A centre line goes on past its ends, so any piece of a line stands for all of it.
  CentreLine centre_line =
      centre_line_along(curve.is(IfcLine) ? read_between(curve, {}, {.parameter = 1}, true, context)
                                          : read_path(curve, context));
  centre_line.is_faceted = context.diagnostics.status() != Status::exact;
  return centre_line;
}

CentreLine any_centre_line(Entity curve, ItemContext& context) {
  if (!is_centre_line(curve)) return read_plain_curve(curve, context);
  if (curve.is(IfcOffsetCurveByDistances)) return read_offsets(curve, context);
  if (!curve.is(IfcCompositeCurve)) return read_ifc4x1_centre_line(curve, context);
  if (!curve.is(IfcGradientCurve) && !curve.is(IfcSegmentedReferenceCurve)) {
    return chained(read_curve_segments(curve, context));
  }
  const CentreLine& base = read_centre_line(curve[2].entity(IfcCurve), context);
  return curve.is(IfcGradientCurve) ? read_gradient_curve(curve, base, context)
                                    : with_cant(base, read_cant_segments(curve, context));
}

/// Keeps what is found meanwhile apart, since it holds for all that use the curve.
CachedCentreLine read_for_cache(Entity curve, ItemContext& context) {
  CachedCentreLine cached;
  std::swap(cached.diagnostics, context.diagnostics);
  try {
    cached.curve = with_error_context(curve, [&] { return any_centre_line(curve, context); });
  } catch (const EntityError&) {
    context.diagnostics = std::move(cached.diagnostics);
    throw;
  }
  std::swap(cached.diagnostics, context.diagnostics);
  // A centre line that was read before adds nothing to the context's count of nesting.
  ItemContext::check_nesting(curve, cached.curve.depth);
  context.spend(curve, static_cast<double>(cached.curve.breakpoints.size()));
  return cached;
}

}  // namespace

bool is_centre_line(Entity curve) {
  if (!curve.is(IfcCompositeCurve)) {
    return curve.is(IfcOffsetCurveByDistances) || curve.is(IfcAlignmentCurve) ||
           curve.is(IfcCurveSegment2D);
  }
  const std::optional<Entity> first = curve[0][0].find();
  return first && first->is(IfcCurveSegment);
}

const CentreLine& read_centre_line(Entity curve, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  const CachedCentreLine& cached =
      context.model.centre_lines.get(curve, [&] { return read_for_cache(curve, context); });
  context.diagnostics.add(cached.diagnostics);
  return cached.curve;
}

Path read_centre_line_path(Entity curve, ItemContext& context) {
  const CentreLine& centre_line = read_centre_line(curve, context);
  const double unit = curve.document().units.length;
  return with_error_context(
      curve, [&] { return centre_line_path(centre_line, unit, context.faceting(curve)); });
}

double read_measure(Attribute measure, const CentreLine& centre_line) {
  return measure.is("IFCPARAMETERVALUE") && centre_line.chainage_at_parameter
             ? centre_line.chainage_at_parameter(measure.number())
             : measure.length();
}

ChainageOffset read_chainage(Entity point, const CentreLine& centre_line) {
  const bool is_ifc4x1 = point.is(IfcDistanceExpression);
  if (!is_ifc4x1 && !point.is(IfcPointByDistanceExpression))
    point.fail("it is no distance along a curve");
  const double chainage = !is_ifc4x1 ? read_measure(point[0], centre_line)
                          : point[4].flag(false)
                              ? centre_line.chainage_at_plan_length(point[0].length())
                              : centre_line.chainage_at_length(point[0].length());
  if (!(std::abs(chainage) <= limits::length))
    point.fail("it is past the limit of 1e12 m on lengths");
  return {chainage, {point[3].length_or(0), point[1].length_or(0), point[2].length_or(0)}};
}

}  // namespace ifcsdf::ifc

#include "ifc/curves/curve_segments.h"

#include <fmt/format.h>

#include <cmath>

#include "base/tolerances.h"
#include "ifc/axes.h"
#include "ifc/curves/centre_line.h"
#include "ifc/curves/linear_placement.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// An IfcSpiral lists its terms from the highest power down, after that of its wave if it has one.
Spiral read_spiral(Entity curve, double length) {
  if (curve.is(IfcClothoid)) return {{0, curve[1].length()}};
  const int count = curve.is(IfcCosineSpiral)                   ? 2
                    : curve.is(IfcThirdOrderPolynomialSpiral)   ? 4
                    : curve.is(IfcSeventhOrderPolynomialSpiral) ? 8
                                                                : 3;
  Spiral spiral{.terms = {}, .length = length};
  for (int i = count; i > 0; --i) spiral.terms.push_back(curve[i].length_or(0));
  if (curve.is(IfcCosineSpiral) || curve.is(IfcSineSpiral)) {
    spiral.wave = curve.is(IfcCosineSpiral) ? Spiral::Wave::cosine : Spiral::Wave::sine;
    spiral.wave_term = spiral.terms.back();
    spiral.terms.pop_back();
  }
  return spiral;
}

std::vector<glm::dvec3> read_polynomial(Entity curve) {
  // With its parameter in metres too, a coefficient of power n has the unit of a length to 1 - n.
  const double unit = curve.document().units.length;
  std::vector<glm::dvec3> terms;
  for (const int k : {0, 1, 2}) {
    std::size_t power = 0;
    for (const Attribute coefficient : curve[1 + k]) {
      if (power > limits::spline_degree)
        curve.fail(fmt::format("its degree is past the limit of {}", limits::spline_degree));
      if (power == terms.size()) terms.emplace_back(0);
      terms[power][k] = coefficient.number() * std::pow(unit, 1 - static_cast<double>(power));
      ++power;
    }
  }
  return terms;
}

/// The start and the signed length of a segment of a circle or a spiral. Writers mean a length by
/// the parameter of a spiral.
std::pair<double, double> read_extent(Entity segment) {
  const Entity parent = segment[4].entity(IfcCurve);
  const auto distance = [&](Attribute measure) {
    const bool is_angle = measure.is("IFCPARAMETERVALUE") && parent.is(IfcCircle);
    return is_angle ? measure.angle() * parent[1].length() : measure.length();
  };
  return {distance(segment[2]), distance(segment[3])};
}

Placement read_segment_placement(Attribute reference, ItemContext& context) {
  const bool is_linear = reference && reference.entity().is(IfcAxis2PlacementLinear);
  return is_linear ? read_linear_axes(reference, context) : read_axes(reference);
}

glm::dvec3 end_point(const CentreLine& part) { return part.frame(part.breakpoints.back()).origin; }

/// Writers mix up the parameter of a polynomial and its length. So if the segment misses the start
/// of the `next` as its measures are typed, and meets it the other way, it is read that way.
CentreLine read_polynomial_segment(Entity segment, const Placement& placement, Attribute next,
                                   ItemContext& context) {
  const std::vector<glm::dvec3> terms = read_polynomial(segment[4].entity());
  const auto part = [&](bool start_is_parameter, bool extent_is_parameter) {
    const double start =
        start_is_parameter ? segment[2].length() : polynomial_parameter(terms, segment[2].length());
    const double length = extent_is_parameter
                              ? polynomial_length(terms, start, start + segment[3].length())
                              : segment[3].length();
    return placed_part(centre_line_along(polynomial_by_length(terms, start)), start, length,
                       placement);
  };
  const bool start_typed = segment[2].is("IFCPARAMETERVALUE");
  const bool extent_typed = segment[3].is("IFCPARAMETERVALUE");
  if (!next) return part(start_typed, extent_typed);

  const glm::dvec3 joint = read_segment_placement(next, context).origin;
  const auto misfit = [&](bool start_is_parameter, bool extent_is_parameter) {
    try {
      return glm::distance(end_point(part(start_is_parameter, extent_is_parameter)), joint);
    } catch (const Error&) {
      return infinity;  // A reading that cannot be followed is not the one that was meant.
    }
  };
  const double as_typed = misfit(start_typed, extent_typed);
  for (const auto& [start, extent] : {std::pair{start_typed, !extent_typed},
                                      {!start_typed, !extent_typed},
                                      {!start_typed, extent_typed}}) {
    if (as_typed <= tolerance::chainage_gap) break;
    if (!(misfit(start, extent) <
          std::min(tolerance::better_reading * as_typed, tolerance::chainage_gap)))
      continue;
    context.diagnostics.add(segment,
                            "it meets the next segment only if its lengths and parameters "
                            "are not as they are typed, and is read so");
    return part(start, extent);
  }
  return part(start_typed, extent_typed);
}

/// `next` places what follows the segment, and may be unset.
CentreLine read_curve_segment(Entity segment, Attribute next, ItemContext& context) {
  const Entity curve = segment[4].entity(IfcCurve);
  const Placement placement = read_segment_placement(segment[1], context);
  if (curve.is(IfcPolynomialCurve))
    return read_polynomial_segment(segment, placement, next, context);
  if (curve.is(IfcCircle) || curve.is(IfcSpiral)) {
    const auto [start, length] = read_extent(segment);
    if (curve.is(IfcCircle))
      return circular_part(curve[1].positive_length(), start, length, placement);
    const PlaneCurve parent = spiral_by_length(read_spiral(curve, std::abs(length)), start);
    return placed_part(centre_line_along(parent), start, length, placement);
  }
  const CentreLine& parent = read_centre_line(curve, context);
  context.spend(segment, static_cast<double>(parent.breakpoints.size()));
  const double start = read_measure(segment[2], parent);
  double length = segment[3].length();
  if (segment[3].is("IFCPARAMETERVALUE") && parent.chainage_at_parameter) {
    const double first = segment[2].is("IFCPARAMETERVALUE") ? segment[2].number() : 0;
    length = parent.chainage_at_parameter(first + segment[3].number()) -
             parent.chainage_at_parameter(first);
  }
  if (!(std::abs(start) + std::abs(length) <= limits::length))
    segment.fail("it is past the limit of 1e12 m on lengths");
  return placed_part(parent, start, length, placement);
}

/// The location of a cant segment is a chainage and a height, which some give as y and some as z.
/// Its Axis is in the frame of the base curve.
Cant read_cant(Attribute reference) {
  const Entity axes = reference.entity(IfcPlacement);
  const glm::dvec3 up =
      axes.is(IfcAxis2Placement2D) || !axes[1] ? glm::dvec3{0, 0, 1} : read_direction(axes[1]);
  const double roll = std::atan2(up.y, up.z);
  if (axes.is(IfcAxis2PlacementLinear)) {
    const ChainageOffset place = read_chainage(axes[0].entity(), {});
    return {place.chainage, place.offset.z, roll};
  }
  const glm::dvec3 location = read_point(axes[0]);
  return {location.x, location.y + location.z, roll};
}

/// `next` places what follows the segment, and may be unset.
CantSegment read_cant_segment(Entity segment, Attribute next, ItemContext& context) {
  const Entity parent = segment[4].entity(IfcCurve);
  const auto [first, signed_length] = read_extent(segment);
  const double length = std::abs(signed_length);
  const Cant start = read_cant(segment[1]);
  CantSegment result{start, start, {}, {first, first + signed_length}};
  if (parent.is(IfcSpiral)) {
    result.spiral = read_spiral(parent, length);
    // By the specification's examples, the height is the curvature times the length squared.
    result.end.height += square(length) * (result.spiral.curvature(first + signed_length) -
                                           result.spiral.curvature(first));
  } else if (!parent.is(IfcLine) && !parent.is(IfcCircle) && !parent.is(IfcPolyline)) {
    parent.fail("this kind of curve is not supported in a cant");
  }
  if (next) {
    // Along a line the cant is constant, unless the line is aimed at what follows.
    const Cant end = read_cant(next);
    const Attribute aim = segment[1].entity()[segment[1].entity().is(IfcAxis2Placement2D) ? 1 : 2];
    const bool is_level = !aim || read_direction(aim).x == 1;
    if (parent.is(IfcSpiral) || !is_level ||
        std::abs(end.height - start.height) < tolerance::chainage_gap)
      result.end = end;
  } else if (parent.is(IfcSpiral)) {
    context.diagnostics.add(
        segment,
        "nothing says how far the track leans at its end, so it keeps the lean of its start",
        Status::approximate);
  }
  result.end.chainage = start.chainage + length;
  return result;
}

std::vector<Entity> segments_of(Entity curve, ItemContext& context) {
  std::vector<Entity> all;
  for (const Attribute item : curve[0]) all.push_back(item.entity(IfcCurveSegment));
  context.spend(curve, static_cast<double>(all.size()));
  return all;
}

/// A gradient runs on to the start of its next segment, so only a gap in height counts there.
void note_gap(Entity segment, const CentreLine& part, const Placement& next, bool is_gradient,
              ItemContext& context) {
  glm::dvec3 gap = part.frame(part.breakpoints.back()).to_local(next.origin);
  if (is_gradient) gap.x = 0;
  if (segment[0].is("DISCONTINUOUS") || !(glm::length(gap) > tolerance::chainage_gap)) return;
  context.diagnostics.add(
      segment, fmt::format("it is called continuous, but ends {:.3f} m from the next segment's "
                           "start; each stays where it is placed",
                           glm::length(gap)));
}

/// The chainage at which a gradient ends. Some writers give a segment's length in plan, so it may
/// reach that far, if a closing segment of no length or the end of the base curve says so.
double gradient_end(Entity curve, const CentreLine& last, const CentreLine& base,
                    ItemContext& context) {
  const double along_slope = end_point(last).x;
  const double in_plan = last.frame(0).origin.x + last.breakpoints.back();
  const auto is_possible = [&](double end) {
    return end > along_slope - tolerance::chainage_gap && end < in_plan + tolerance::chainage_gap;
  };
  const Entity closing = segments_of(curve, context).back();
  for (const Attribute marker : {closing[1], curve[3]}) {
    if (!marker || (marker.owner() == closing && closing[3].number() != 0)) continue;
    const double end = read_segment_placement(marker, context).origin.x;
    if (is_possible(end)) return end;
  }
  return is_possible(base.breakpoints.back()) ? base.breakpoints.back() : along_slope;
}

}  // namespace

std::vector<CentreLine> read_curve_segments(Entity curve, ItemContext& context) {
  const std::vector<Entity> all = segments_of(curve, context);
  std::vector<CentreLine> parts;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i][3].number() == 0) continue;
    const Attribute next = i + 1 < all.size() ? all[i + 1][1] : curve[3];
    with_error_context(all[i], [&] {
      parts.push_back(read_curve_segment(all[i], next, context));
      if (i + 1 == all.size()) return;
      note_gap(all[i], parts.back(), read_segment_placement(next, context),
               curve.is(IfcGradientCurve), context);
    });
  }
  if (parts.empty()) curve.fail("it has no length");
  return parts;
}

CentreLine read_gradient_curve(Entity curve, const CentreLine& base, ItemContext& context) {
  const std::vector<CentreLine> parts = read_curve_segments(curve, context);
  return with_gradient(base, parts, gradient_end(curve, parts.back(), base, context));
}

std::vector<CantSegment> read_cant_segments(Entity curve, ItemContext& context) {
  const std::vector<Entity> all = segments_of(curve, context);
  std::vector<CantSegment> segments;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i][3].number() == 0) continue;
    segments.push_back(
        read_cant_segment(all[i], i + 1 < all.size() ? all[i + 1][1] : curve[3], context));
  }
  if (segments.empty()) curve.fail("it has no length");
  return segments;
}

}  // namespace ifcsdf::ifc

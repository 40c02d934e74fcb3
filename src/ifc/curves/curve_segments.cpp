#include "ifc/curves/curve_segments.h"

#include <fmt/format.h>

#include <cmath>

#include "base/tolerances.h"
#include "ifc/axes.h"
#include "ifc/curves/alignment.h"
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

/// The start and the signed length of a segment of a circle, a spiral or a polynomial. Writers mean
/// a length by a parameter of all but the circle.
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

AlignmentCurve read_curve_segment(Entity segment, ItemContext& context) {
  const Entity curve = segment[4].entity(IfcCurve);
  const Placement placement = read_segment_placement(segment[1], context);
  if (curve.is(IfcCircle) || curve.is(IfcPolynomialCurve) || curve.is(IfcSpiral)) {
    const auto [start, length] = read_extent(segment);
    const PlaneCurve parent = curve.is(IfcCircle) ? circle_by_length(curve[1].positive_length())
                              : curve.is(IfcSpiral)
                                  ? spiral_by_length(read_spiral(curve, std::abs(length)), start)
                                  : polynomial_by_length(read_polynomial(curve), start);
    return placed_part(alignment_along(parent), start, length, placement);
  }
  const AlignmentCurve& parent = read_alignment(curve, context);
  context.spend(segment, static_cast<double>(parent.breakpoints.size()));
  const double start = read_measure(segment[2], parent);
  double length = segment[3].length();
  if (segment[3].is("IFCPARAMETERVALUE") && parent.station_at_parameter) {
    const double first = segment[2].is("IFCPARAMETERVALUE") ? segment[2].number() : 0;
    length = parent.station_at_parameter(first + segment[3].number()) -
             parent.station_at_parameter(first);
  }
  if (!(std::abs(start) + std::abs(length) <= limits::length))
    segment.fail("it is past the limit of 1e12 m on lengths");
  return placed_part(parent, start, length, placement);
}

/// The location of a cant segment is a station and a height, which some give as y and some as z.
/// Its Axis is in the frame of the base curve.
Cant read_cant(Attribute reference) {
  const Entity axes = reference.entity(IfcPlacement);
  const glm::dvec3 up =
      axes.is(IfcAxis2Placement2D) || !axes[1] ? glm::dvec3{0, 0, 1} : read_direction(axes[1]);
  const double roll = std::atan2(up.y, up.z);
  if (axes.is(IfcAxis2PlacementLinear)) {
    const StationOffset place = read_station(axes[0].entity(), {});
    return {place.station, place.offset.z, roll};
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
        std::abs(end.height - start.height) < tolerance::station_gap)
      result.end = end;
  } else if (parent.is(IfcSpiral)) {
    context.diagnostics.add(
        segment,
        "nothing says how far the track leans at its end, so it keeps the lean of its start",
        Status::approximate);
  }
  result.end.station = start.station + length;
  return result;
}

}  // namespace

std::vector<AlignmentCurve> read_curve_segments(Entity curve, ItemContext& context) {
  std::vector<AlignmentCurve> parts;
  for (const Attribute item : curve[0]) {
    const Entity segment = item.entity(IfcCurveSegment);
    context.spend(segment, 1);
    if (segment[3].number() == 0) continue;
    parts.push_back(
        with_error_context(segment, [&] { return read_curve_segment(segment, context); }));
  }
  if (parts.empty()) curve.fail("it has no length");
  return parts;
}

std::vector<CantSegment> read_cant_segments(Entity curve, ItemContext& context) {
  std::vector<Entity> all;
  for (const Attribute item : curve[0]) all.push_back(item.entity(IfcCurveSegment));
  context.spend(curve, static_cast<double>(all.size()));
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

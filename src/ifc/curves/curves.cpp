#include "ifc/curves/curves.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/offset.h"
#include "ifc/axes.h"
#include "ifc/curves/alignment.h"
#include "ifc/curves/splines.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// What it means when a curve is trimmed twice at one place.
enum class Coincident : std::uint8_t { whole, nothing };

Path between_on_line(Entity line, const TrimPoint& from, const TrimPoint& to) {
  const Entity vector = line[1].entity(IfcVector);
  const glm::dvec3 origin = read_point(line[0]);
  const glm::dvec3 step = read_direction(vector[0]) * vector[1].length();
  const glm::dvec3 start = from.point.value_or(origin + from.parameter * step);
  const glm::dvec3 end = to.point.value_or(origin + to.parameter * step);
  if (!(glm::distance(start, end) <= limits::length)) {
    line.fail(fmt::format("it is trimmed past the limit of {:g} m on lengths", limits::length));
  }
  Path path;
  path.append(Segment::line(start, end),
              glm::length(step) > 0 ? glm::distance(start, end) / glm::length(step) : 1);
  return path;
}

Path between_on_conic(Entity conic, const TrimPoint& from, const TrimPoint& to, bool forward,
                      Coincident coincident, ItemContext& context) {
  const Placement frame = read_axes(conic[0]);
  const double a = conic[1].positive_length();
  const double b = conic.is(IfcEllipse) ? conic[2].positive_length() : a;
  const double unit = conic.document().units.angle;
  const auto angle_of = [&](const TrimPoint& trim) {
    if (!trim.point) return trim.parameter * unit;
    const glm::dvec3 local = frame.to_local(*trim.point);
    return std::atan2(local.y / b, local.x / a);
  };
  const double start = angle_of(from);
  const double turn = (angle_of(to) - start) * (forward ? 1 : -1);
  if (!(std::max(std::abs(start), std::abs(turn)) < limits::trim_angle)) {
    conic.fail("it is trimmed past the limit of 1e6 radians");
  }
  if (unit == 1 && std::abs(turn) > 3 * full_turn) {
    context.diagnostics.add(conic,
                            "its trims look like degrees, but the file's angles are radians");
  }

  double sweep = turn - full_turn * std::floor(turn / full_turn);
  const bool by_parameters = !from.point && !to.point;
  const bool closed = std::min(sweep, full_turn - sweep) * std::max(a, b) < context.precision();
  const bool says_whole = by_parameters && std::abs(turn) > full_turn / 2;
  if (closed && !says_whole && coincident == Coincident::nothing) return Path{};
  // 6.2832 is a full turn rounded up, not the start of a second one.
  if (closed || (by_parameters && turn > full_turn && turn < full_turn + tolerance::turn_excess)) {
    sweep = full_turn;
  }
  Path path;
  path.append(Segment::conic(frame.origin, a * frame.axes[0], b * frame.axes[1], start,
                             forward ? sweep : -sweep),
              sweep / unit);
  return path;
}

Path between(Entity curve, const TrimPoint& from, const TrimPoint& to, bool forward,
             Coincident coincident, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  if (curve.is(IfcLine)) return between_on_line(curve, from, to);
  if (curve.is(IfcConic)) return between_on_conic(curve, from, to, forward, coincident, context);
  if (curve.is(IfcSurfaceCurve)) {
    return between(curve[0].entity(IfcCurve), from, to, forward, coincident, context);
  }
  return trimmed(read_path(curve, context), from, to, forward, context.precision());
}

TrimPoint read_trim(Attribute choices, bool prefer_parameter) {
  TrimPoint trim;
  bool has_parameter = false;
  for (const Attribute choice : choices) {
    if (choice.value().is_reference()) {
      trim.point = read_point(choice);
    } else {
      trim.parameter = choice.number();
      has_parameter = true;
    }
  }
  if (!trim.point && !has_parameter) choices.fail("has neither a point nor a parameter");
  if (has_parameter && prefer_parameter) trim.point.reset();
  return trim;
}

Path trimmed_curve(Entity curve, Coincident coincident, ItemContext& context) {
  const bool by_parameter = curve[4].is("PARAMETER");
  return between(curve[0].entity(IfcCurve), read_trim(curve[1], by_parameter),
                 read_trim(curve[2], by_parameter), curve[3].flag(), coincident, context);
}

Path indexed_poly_curve(Entity curve, ItemContext& context) {
  const std::vector<glm::dvec3>& points = context.points(curve[0]);
  const auto point = [&](Attribute index) { return points[index.index(points.size())]; };
  Path path;
  for (const Attribute indices : curve[1]) {
    if (!indices.is("IFCARCINDEX")) {
      path.append_polyline(indices, point);
      continue;
    }
    const Segment arc = Segment::arc(point(indices[0]), point(indices[1]), point(indices[2]));
    path.append(arc, arc.is_line() ? 1 : arc.sweep() / curve.document().units.angle);
  }
  if (path.empty()) path.append_polyline(points, [](glm::dvec3 p) { return p; });
  return path;
}

Path composite_curve(Entity curve, ItemContext& context) {
  const Coincident coincident = curve[0].size() > 1 ? Coincident::nothing : Coincident::whole;
  std::vector<Path> pieces;
  for (const Attribute item : curve[0]) {
    const Entity segment = item.entity(IfcCompositeCurveSegment);
    const Entity parent = segment[2].entity(IfcCurve);
    Path piece = parent.is(IfcTrimmedCurve) ? trimmed_curve(parent, coincident, context)
                                            : read_path(parent, context);
    if (piece.empty()) continue;
    if (segment.is(IfcReparametrisedCompositeCurveSegment) && segment[3].number() > 0) {
      piece = piece.rescaled(segment[3].number());
    }
    pieces.push_back(segment[1].flag() ? std::move(piece) : piece.reversed());
  }
  if (orient_to_join(pieces, context.precision())) {
    context.diagnostics.add(curve, "a segment runs the wrong way, and was turned round");
  }
  Path path;
  for (const Path& piece : pieces) path.append(piece);
  return path;
}

Path offset_curve(Entity curve, ItemContext& context) {
  const Path basis = read_path(curve[0].entity(IfcCurve), context);
  const bool closed = is_closed(basis.segments(), context.precision());
  const Curve segments = with_ellipses_faceted(basis.curve(), context.faceting(curve));
  Path path;
  for (const Segment& segment : offset(segments, curve[1].length(), closed)) {
    path.append(segment, 1);
  }
  return path.rescaled(basis.last() - basis.first());
}

Path any_path(Entity curve, ItemContext& context) {
  if (curve.is(IfcPolyline)) {
    Path path;
    path.append_polyline(curve[0], read_point);
    return path;
  }
  if (curve.is(IfcIndexedPolyCurve)) return indexed_poly_curve(curve, context);
  if (curve.is(IfcTrimmedCurve)) return trimmed_curve(curve, Coincident::whole, context);
  if (is_alignment_curve(curve)) return read_alignment_path(curve, context);
  if (curve.is(IfcCompositeCurve)) return composite_curve(curve, context);
  if (curve.is(IfcConic)) return between_on_conic(curve, {}, {}, true, Coincident::whole, context);
  if (curve.is(IfcBSplineCurve)) return read_spline_path(curve, context);
  if (curve.is(IfcSurfaceCurve)) return read_path(curve[0].entity(IfcCurve), context);
  if (curve.is(IfcOffsetCurve2D)) return offset_curve(curve, context);
  curve.fail(curve.is(IfcLine) ? "it has no ends" : "this kind of curve is not supported");
}

}  // namespace

Path read_path(Entity curve, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  Path path = any_path(curve, context);
  if (path.empty()) curve.fail("it has no length");
  context.spend(curve, static_cast<double>(path.segments().size()));
  return path;
}

Path read_between(Entity curve, const TrimPoint& from, const TrimPoint& to, bool forward,
                  ItemContext& context) {
  Path path = between(curve, from, to, forward, Coincident::whole, context);
  if (path.empty()) curve.fail("nothing is left between its trims");
  return path;
}

}  // namespace ifcsdf::ifc

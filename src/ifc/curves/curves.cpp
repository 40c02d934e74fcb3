#include "ifc/curves/curves.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/offset.h"
#include "ifc/axes.h"
#include "ifc/curves/centre_line.h"
#include "ifc/curves/splines.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// A share of a curve's length. Ends that are nearer were meant to meet, and were only rounded.
constexpr double rounded_joint_tolerance = 1e-3;

/// In metres. The point and the parameter of a trim that are nearer agree, but for rounding.
constexpr double same_trim_tolerance = 1e-3;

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
                      Coincident coincident, double unit, ItemContext& context) {
  const Placement frame = read_axes(conic[0]);
  const double a = conic[1].positive_length();
  const double b = conic.is(IfcEllipse) ? conic[2].positive_length() : a;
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
             Coincident coincident, double angle_unit, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  if (curve.is(IfcLine)) return between_on_line(curve, from, to);
  if (curve.is(IfcConic))
    return between_on_conic(curve, from, to, forward, coincident, angle_unit, context);
  if (curve.is(IfcSurfaceCurve)) {
    return between(curve[0].entity(IfcCurve), from, to, forward, coincident, angle_unit, context);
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

Path trimmed_curve(Entity curve, Coincident coincident, double angle_unit, ItemContext& context) {
  const bool by_parameter = curve[4].is("PARAMETER");
  return between(curve[0].entity(IfcCurve), read_trim(curve[1], by_parameter),
                 read_trim(curve[2], by_parameter), curve[3].flag(), coincident, angle_unit,
                 context);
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

/// A curve in a chain of them.
struct Link {
  Entity curve;
  bool same_sense = true;
  double span = 0;  ///< If it is positive, the range that its parameter is given.
};

/// The trims of an arc of a conic, if it is trimmed by an angle.
std::optional<std::array<TrimPoint, 2>> angle_trims(Entity curve) {
  if (!curve.is(IfcTrimmedCurve) || !curve[0].entity().is(IfcConic)) return {};
  const bool by_parameter = curve[4].is("PARAMETER");
  const std::array trims{read_trim(curve[1], by_parameter), read_trim(curve[2], by_parameter)};
  return trims[0].point && trims[1].point ? std::nullopt : std::optional{trims};
}

/// A chain as one unit of angle makes it.
struct Reading {
  std::vector<Path> pieces;  ///< One for each link. Some may be empty.
  double angle_unit = 1;
  double misfit = 0;   ///< The widest gap at a joint, or between a trim's angle and its point.
  double opening = 0;  ///< The gap between its end and its start.
  bool is_turned = false;
  Path path{};
};

/// Only the arcs are read anew if there is an `earlier` reading.
Reading read_links(const std::vector<Link>& links, double angle_unit, const Reading* earlier,
                   ItemContext& context) {
  const Coincident coincident = links.size() > 1 ? Coincident::nothing : Coincident::whole;
  Reading reading{.pieces = {}, .angle_unit = angle_unit};
  std::vector<Path> chained_pieces;
  for (std::size_t i = 0; i < links.size(); ++i) {
    const auto& [curve, same_sense, span] = links[i];
    const bool is_arc = angle_trims(curve).has_value();
    Path piece = earlier != nullptr && !is_arc ? earlier->pieces[i]
                 : curve.is(IfcTrimmedCurve) ? trimmed_curve(curve, coincident, angle_unit, context)
                                             : read_path(curve, context);
    reading.pieces.push_back(piece);
    if (piece.empty()) continue;
    for (int end = 0; end < 2 && is_arc; ++end) {
      const glm::dvec3 reached = end == 0 ? piece.start() : piece.end();
      const glm::dvec3 stated = read_trim(curve[1 + end], false).point.value_or(reached);
      reading.misfit = std::max(reading.misfit, glm::distance(reached, stated));
    }
    if (span > 0) piece = piece.rescaled(span);
    chained_pieces.push_back(same_sense ? std::move(piece) : piece.reversed());
  }
  reading.is_turned = orient_to_join(chained_pieces, context.precision());
  for (const Path& piece : chained_pieces) reading.path.append(piece);
  if (reading.path.empty()) return reading;
  reading.misfit = std::max(reading.misfit, widest_gap(reading.path.segments(), false));
  reading.opening = glm::distance(reading.path.start(), reading.path.end());
  return reading;
}

/// Whether the pieces plainly meet in the `other` reading, and not in the stated one.
bool fits_better(const Reading& other, const Reading& stated, double precision) {
  const double rounding = tolerance::open_gap_factor * precision;
  const auto closes = [&](double gap, double stated_gap) {
    return stated_gap > rounding && gap < tolerance::better_reading * stated_gap &&
           gap < rounded_joint_tolerance * other.path.length();
  };
  return closes(other.misfit, stated.misfit) ||
         (other.misfit <= stated.misfit + rounding &&
          closes(std::max(other.opening, other.misfit), stated.opening));
}

/// Of a line or a conic.
glm::dvec3 point_at(Entity curve, double parameter, double angle_unit) {
  if (curve.is(IfcLine)) {
    const Entity vector = curve[1].entity(IfcVector);
    return read_point(curve[0]) + parameter * vector[1].length() * read_direction(vector[0]);
  }
  const glm::dvec2 radii{curve[1].length(), curve[curve.is(IfcEllipse) ? 2 : 1].length()};
  return read_axes(curve[0]).to_world({radii * at_angle(parameter * angle_unit), 0});
}

/// A trim may be given twice, as a point and as a parameter. Says so if the two disagree.
void note_contradicting_trims(Entity curve, double angle_unit, ItemContext& context) {
  if (!curve.is(IfcTrimmedCurve)) return;
  const Entity basis = curve[0].entity();
  if (!basis.is(IfcLine) && !basis.is(IfcConic)) return;
  for (const Attribute choices : {curve[1], curve[2]}) {
    const std::optional<glm::dvec3> point = read_trim(choices, false).point;
    const TrimPoint by_parameter = read_trim(choices, true);
    if (!point || by_parameter.point) continue;
    const double gap = glm::distance(*point, point_at(basis, by_parameter.parameter, angle_unit));
    if (!(gap > same_trim_tolerance)) continue;
    return context.diagnostics.add(
        curve, fmt::format("the point and the parameter of a trim are {:.3f} m apart, and the {} "
                           "is used",
                           gap, curve[4].is("PARAMETER") ? "parameter" : "point"));
  }
}

/// Some writers trim arcs in degrees though the file's angles are radians, or the other way round.
/// If the arcs meet their neighbours only in that other unit, it is taken.
Path chain(Entity curve, const std::vector<Link>& links, ItemContext& context) {
  const double unit = curve.document().units.angle;
  Reading reading = read_links(links, unit, nullptr, context);
  double widest_turn = -1;
  for (const Link& link : links) {
    if (const auto trims = angle_trims(link.curve)) {
      widest_turn = std::max(widest_turn, std::abs((*trims)[1].parameter - (*trims)[0].parameter));
    }
  }
  const double other_unit = unit == 1 ? degree : 1;
  // Of all the angles past a full turn, some would meet by chance.
  const bool may_be_other =
      widest_turn >= 0 && widest_turn * other_unit < full_turn + tolerance::turn_excess;
  const bool has_gap =
      std::max(reading.misfit, reading.opening) > tolerance::open_gap_factor * context.precision();
  Reading other =
      may_be_other && has_gap ? read_links(links, other_unit, &reading, context) : Reading{};
  if (fits_better(other, reading, context.precision())) {
    reading = std::move(other);
    context.diagnostics.add(
        curve, fmt::format("its ends meet only if its trims are {}, so they are read so",
                           unit == 1 ? "degrees" : "radians"));
  } else if (has_gap && unit == 1 && widest_turn > 3 * full_turn && may_be_other) {
    reading = std::move(other);
    context.diagnostics.add(
        curve, "as radians its trims would span many turns, so they are read as degrees");
  } else if (has_gap && unit == 1 && widest_turn > 3 * full_turn) {
    context.diagnostics.add(curve,
                            "its trims look like degrees, but the file's angles are radians");
  }
  for (const Link& link : links) note_contradicting_trims(link.curve, reading.angle_unit, context);
  if (reading.is_turned)
    context.diagnostics.add(curve, "a segment runs the wrong way, and was turned round");
  return std::move(reading.path);
}

Path composite_curve(Entity curve, ItemContext& context) {
  std::vector<Link> links;
  for (const Attribute item : curve[0]) {
    const Entity segment = item.entity(IfcCompositeCurveSegment);
    links.push_back({segment[2].entity(IfcCurve), segment[1].flag(),
                     segment.is(IfcReparametrisedCompositeCurveSegment) ? segment[3].number() : 0});
  }
  return chain(curve, links, context);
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
  if (curve.is(IfcTrimmedCurve)) return chain(curve, {{curve}}, context);
  if (is_centre_line(curve)) return read_centre_line_path(curve, context);
  if (curve.is(IfcCompositeCurve)) return composite_curve(curve, context);
  if (curve.is(IfcConic)) return read_between(curve, {}, {}, true, context);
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
  Path path =
      between(curve, from, to, forward, Coincident::whole, curve.document().units.angle, context);
  if (path.empty()) curve.fail("nothing is left between its trims");
  return path;
}

}  // namespace ifcsdf::ifc

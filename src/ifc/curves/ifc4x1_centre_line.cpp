#include "ifc/curves/ifc4x1_centre_line.h"

#include <cmath>

#include "base/tolerances.h"
#include "ifc/axes.h"

namespace ifcsdf::ifc {
namespace {

Transition read_transition(Attribute type) {
  constexpr std::pair<std::string_view, Transition> laws[] = {
      {"CLOTHOIDCURVE", Transition::clothoid},
      {"BLOSSCURVE", Transition::bloss},
      {"COSINECURVE", Transition::cosine},
      {"SINECURVE", Transition::sine},
      {"BIQUADRATICPARABOLA", Transition::biquadratic},
      {"CUBICPARABOLA", Transition::cubic_parabola}};
  for (const auto& [name, law] : laws) {
    if (type.is(name)) return law;
  }
  type.fail("is no kind of transition curve");
}

/// A radius that is unset or zero is that of a straight line.
double read_curvature(Attribute radius, Attribute is_counter_clockwise) {
  const double length = std::abs(radius.length_or(0));
  return length > 0 ? (is_counter_clockwise.flag() ? 1 : -1) / length : 0;
}

CentreLine read_horizontal_segment(Entity segment) {
  const Placement start = Placement::in_plane(read_point(segment[0]), at_angle(segment[1].angle()));
  const double length = segment[2].positive_length();
  if (segment.is(IfcCircularArcSegment2D))
    return circular_part(segment[3].positive_length(), 0, segment[4].flag() ? length : -length,
                         start);
  PlaneCurve curve = line_by_length();
  if (segment.is(IfcTransitionCurveSegment2D)) {
    curve =
        transition_by_length(read_transition(segment[7]), read_curvature(segment[3], segment[5]),
                             read_curvature(segment[4], segment[6]), length);
  }
  return placed_part(centre_line_along(curve), 0, length, start);
}

/// `bend` is 1 in a valley and -1 on a crest.
CentreLine read_vertical_segment(Entity segment, double bend) {
  const double gradient = segment[6].number();
  const Placement start =
      Placement::in_plane({segment[3].length(), segment[5].length()}, {1, gradient});
  // A gradient runs on to the next one's start, so its length in plan will do.
  const double length = segment[4].positive_length();
  if (segment.is(IfcAlignment2DVerSegCircularArc))
    return circular_part(segment[7].positive_length(), 0, bend * length, start);
  PlaneCurve curve = line_by_length();
  if (segment.is(IfcAlignment2DVerSegParabolicArc)) {
    curve = polynomial_by_length(
        {{0, 0, 0}, {1, gradient, 0}, {0, bend / (2 * segment[7].positive_length()), 0}}, 0);
  }
  return placed_part(centre_line_along(curve), 0, length, start);
}

/// Writers disagree about IsConvex, so the height at which the next segment starts has the last
/// word.
double read_bend(Entity segment, std::optional<Entity> next, ItemContext& context) {
  if (segment.is(IfcAlignment2DVerSegLine)) return 1;
  const double stated = segment[8].flag() ? -1 : 1;
  if (!next) return stated;
  const double length = segment[4].length();
  const double rise = (*next)[5].length() - segment[5].length() - segment[6].number() * length;
  const double expected = stated * square(length) / (2 * segment[7].positive_length());
  if (!(std::abs(rise + expected) < tolerance::better_reading * std::abs(rise - expected)))
    return stated;
  context.diagnostics.add(segment,
                          "it meets the next segment only if IsConvex is reversed, and is read so");
  return -stated;
}

/// Without those of no length.
std::vector<Entity> vertical_segments(Attribute vertical) {
  std::vector<Entity> segments;
  if (!vertical) return segments;
  for (const Attribute item : vertical.entity(IfcAlignment2DVertical)[0]) {
    const Entity segment = item.entity(IfcAlignment2DVerticalSegment);
    if (segment[4].length() != 0) segments.push_back(segment);
  }
  return segments;
}

}  // namespace

CentreLine read_ifc4x1_centre_line(Entity curve, ItemContext& context) {
  if (curve.is(IfcCurveSegment2D)) return read_horizontal_segment(curve);
  const Entity horizontal = curve[0].entity(IfcAlignment2DHorizontal);
  std::vector<CentreLine> parts;
  for (const Attribute item : horizontal[1]) {
    const Entity segment =
        item.entity(IfcAlignment2DHorizontalSegment)[3].entity(IfcCurveSegment2D);
    if (segment[2].length() != 0) parts.push_back(read_horizontal_segment(segment));
  }
  if (parts.empty()) horizontal.fail("it has no length");

  const std::vector<Entity> vertical = vertical_segments(curve[1]);
  double start = horizontal[0].length_or(0);
  if (start != 0 && !vertical.empty() &&
      std::abs(vertical[0][3].length()) < tolerance::better_reading * std::abs(start)) {
    context.diagnostics.add(
        horizontal,
        "its gradients count from 0 and not from its StartDistAlong, and so do all distances");
    start = 0;
  }
  CentreLine plan = chained(parts, start);
  if (vertical.empty()) return plan;
  parts.clear();
  for (std::size_t i = 0; i < vertical.size(); ++i) {
    const auto next = i + 1 < vertical.size() ? std::optional{vertical[i + 1]} : std::nullopt;
    parts.push_back(read_vertical_segment(vertical[i], read_bend(vertical[i], next, context)));
  }
  return with_gradient(plan, parts, vertical.back()[3].length() + vertical.back()[4].length());
}

}  // namespace ifcsdf::ifc

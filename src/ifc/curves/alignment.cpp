#include "ifc/curves/alignment.h"

#include <algorithm>
#include <cmath>

#include "ifc/axes.h"
#include "ifc/curves/chords.h"
#include "ifc/curves/curve_segments.h"
#include "ifc/curves/curves.h"

namespace ifcsdf::ifc {
namespace {

/// x along the tangent, y level and to its left.
Placement upright(glm::dvec3 point, glm::dvec3 tangent) {
  const glm::dvec3 x = glm::normalize(tangent);
  const glm::dvec3 y =
      std::hypot(x.x, x.y) > 1e-9 ? glm::normalize(glm::dvec3{-x.y, x.x, 0}) : glm::dvec3{0, 1, 0};
  return {point, {x, y, glm::cross(x, y)}};
}

/// The last of the rising `starts` that is not past `x`, or else the first.
std::size_t piece_at(std::span<const double> starts, double x) {
  return std::upper_bound(starts.begin() + 1, starts.end(), x) - starts.begin() - 1;
}

/// Without the segments of no length that only mark an end.
std::vector<CurveSegment> read_segments(Entity curve, Context& context) {
  std::vector<CurveSegment> segments;
  for (const Attribute item : curve[0]) {
    CurveSegment segment = read_curve_segment(item.entity(IfcCurveSegment), context);
    if (segment.length > 0) segments.push_back(std::move(segment));
  }
  if (segments.empty()) curve.fail("it has no length");
  return segments;
}

Route horizontal(Entity curve, Context& context) {
  const std::vector<CurveSegment> segments = read_segments(curve, context);
  std::vector<double> breaks{0};
  for (const CurveSegment& segment : segments) breaks.push_back(breaks.back() + segment.length);
  return {[=](double distance) {
            const std::size_t i = piece_at(std::span{breaks}.first(segments.size()), distance);
            const Pose pose = segments[i].at(distance - breaks[i]);
            return upright({pose.point, 0}, {pose.tangent, 0});
          },
          breaks};
}

/// A route that was read before adds nothing to the context's own count of nesting.
const Route& read_base(Attribute reference, Context& context) {
  const Route& base = read_route(reference.entity(IfcCurve), context);
  Context::check_nesting(reference.owner(), base.nesting + 1);
  return base;
}

/// Its segments lie in the plane of distance and height.
Route gradient(Entity curve, Context& context) {
  const Route& base = read_base(curve[2], context);
  const std::vector<CurveSegment> segments = read_segments(curve, context);
  std::vector<double> starts;
  starts.reserve(segments.size());
  for (const CurveSegment& segment : segments) starts.push_back(segment.at(0).point.x);
  if (!std::ranges::is_sorted(starts)) curve.fail("its segments are out of order");
  std::vector<double> breaks = base.breaks;
  std::ranges::copy_if(starts, std::back_inserter(breaks),
                       [&](double x) { return x > base.breaks.front() && x < base.breaks.back(); });
  std::ranges::sort(breaks);
  return {[=, &base](double distance) {
            const std::size_t i = piece_at(starts, distance);
            double s = distance - starts[i];
            Pose pose = segments[i].at(s);
            for (int step = 0; step < 8 && std::abs(distance - pose.point.x) > 1e-10; ++step) {
              pose = segments[i].at(s += (distance - pose.point.x) / pose.tangent.x);
            }
            const Placement plan = base.frame(distance);
            return upright({glm::dvec2{plan.origin}, pose.point.y},
                           {glm::dvec2{plan.axes[0]} * pose.tangent.x, pose.tangent.y});
          },
          breaks, base.nesting + 1};
}

Route offset_by_distances(Entity curve, Context& context) {
  const Route& base = read_base(curve[0], context);
  std::vector<double> distances;
  std::vector<glm::dvec3> offsets;
  for (const Attribute item : curve[1]) {
    const Station station = read_station(item);
    distances.push_back(station.distance);
    offsets.push_back(station.offset);
  }
  if (distances.empty() || !std::ranges::is_sorted(distances)) {
    curve.fail("its offsets are out of order");
  }
  std::vector<double> breaks = base.breaks;
  breaks.insert(breaks.end(), distances.begin(), distances.end());
  std::ranges::sort(breaks);
  return {[=, &base](double distance) {
            const std::size_t i = piece_at(distances, distance);
            const std::size_t j = std::min(i + 1, distances.size() - 1);
            const double span = distances[j] - distances[i];
            const double t = span > 0 ? std::max(0.0, distance - distances[i]) / span : 0;
            return base.frame(distance) * Placement{glm::mix(offsets[i], offsets[j], t)};
          },
          breaks, base.nesting + 1};
}

Route along_path(Entity curve, Context& context) {
  Path path;
  for (const Segment& segment :
       with_ellipses_faceted(curve, read_path(curve, context).curve(), context)) {
    path.append(segment, segment.length());
  }
  if (path.empty()) curve.fail("it has no length");
  return {[path](double distance) { return upright(path.point(distance), path.tangent(distance)); },
          {path.knots().begin(), path.knots().end()}};
}

}  // namespace

bool is_alignment_curve(Entity curve) {
  if (!curve.is(IfcCompositeCurve)) return curve.is(IfcOffsetCurveByDistances);
  const std::optional<Entity> first = curve[0][0].find();
  return first && first->is(IfcCurveSegment);
}

const Route& read_route(Entity curve, Context& context) {
  const Context::Level level{context, curve};
  return context.shared.routes.get(curve, [&] {
    if (!is_alignment_curve(curve)) return along_path(curve, context);
    if (curve.is(IfcSegmentedReferenceCurve)) curve.fail("the cant of a track is not supported");
    if (curve.is(IfcOffsetCurveByDistances)) return offset_by_distances(curve, context);
    return curve.is(IfcGradientCurve) ? gradient(curve, context) : horizontal(curve, context);
  });
}

Path read_alignment_path(Entity curve, Context& context) {
  const Route& route = read_route(curve, context);
  const double unit = curve.document().units.length;
  std::vector<double> stations;
  for (const double distance : route.breaks) {
    if (stations.empty() || distance > stations.back() * unit + 1e-3) {
      stations.push_back(distance / unit);
    }
  }
  context.faceted(curve);
  return chords(
      curve, [&](double u) { return route.frame(u * unit).origin; }, stations, context);
}

Station read_station(Attribute reference) {
  const Entity point = reference.entity(IfcPointByDistanceExpression);
  return {point[0].length(), {point[3].length_or(0), point[1].length_or(0), point[2].length_or(0)}};
}

Placement read_linear_axes(Attribute reference, Context& context) {
  const Entity axes = reference.entity(IfcAxis2PlacementLinear);
  const Station station = read_station(axes[0]);
  const Route& route = read_route(axes[0].entity()[4].entity(IfcCurve), context);
  const Placement frame = route.frame(station.distance) * Placement{station.offset};
  if (!(glm::length(frame.origin) < 1e13)) axes.fail("its curve is degenerate there");
  return Placement::from_axes(frame.origin, axes[1] ? read_direction(axes[1]) : frame.axes[2],
                              axes[2] ? read_direction(axes[2]) : frame.axes[0]);
}

}  // namespace ifcsdf::ifc

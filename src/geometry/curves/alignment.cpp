#include "geometry/curves/alignment.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// x along the tangent, y level and to its left.
Placement level_frame(glm::dvec3 point, glm::dvec3 tangent) {
  const glm::dvec3 x = glm::normalize(tangent);
  const glm::dvec3 y = std::hypot(x.x, x.y) > tolerance::parallel_sine
                           ? glm::normalize(glm::dvec3{left_of(x), 0})
                           : glm::dvec3{0, 1, 0};
  return {point, {x, y, glm::cross(x, y)}};
}

/// The last of the rising `starts` that is not past `x`, or else the first.
std::size_t piece_at(std::span<const double> starts, double x) {
  IFCSDF_EXPECT(!starts.empty());
  return std::upper_bound(starts.begin() + 1, starts.end(), x) - starts.begin() - 1;
}

}  // namespace

AlignmentCurve horizontal_alignment(const std::vector<PlaneSegment>& segments) {
  IFCSDF_EXPECT(!segments.empty());
  std::vector<double> breakpoints{0};
  for (const PlaneSegment& segment : segments) {
    breakpoints.push_back(breakpoints.back() + segment.length);
  }
  return {[=](double distance) {
            const std::size_t i = piece_at(std::span{breakpoints}.first(segments.size()), distance);
            const Pose pose = segments[i].at(distance - breakpoints[i]);
            return level_frame({pose.point, 0}, {pose.tangent, 0});
          },
          breakpoints};
}

AlignmentCurve alignment_along(const Curve& curve) {
  IFCSDF_EXPECT(!curve.empty());
  const Path path = Path::by_length(curve);
  return {
      [path](double distance) { return level_frame(path.point(distance), path.tangent(distance)); },
      {path.knots().begin(), path.knots().end()}};
}

AlignmentCurve with_gradient(const AlignmentCurve& base,
                             const std::vector<PlaneSegment>& segments) {
  IFCSDF_EXPECT(!segments.empty());
  std::vector<double> starts;
  starts.reserve(segments.size());
  for (const PlaneSegment& segment : segments) starts.push_back(segment.at(0).point.x);
  if (!std::ranges::is_sorted(starts)) throw Error{"its segments are out of order"};
  std::vector<double> breakpoints = base.breakpoints;
  std::ranges::copy_if(starts, std::back_inserter(breakpoints), [&](double x) {
    return x > base.breakpoints.front() && x < base.breakpoints.back();
  });
  std::ranges::sort(breakpoints);
  return {[=, &base](double distance) {
            const std::size_t i = piece_at(starts, distance);
            // Newton's method finds the arc length of the segment that lies over this station.
            double s = distance - starts[i];
            Pose pose = segments[i].at(s);
            for (int step = 0;
                 step < 8 && std::abs(distance - pose.point.x) > tolerance::station_residual;
                 ++step) {
              pose = segments[i].at(s += (distance - pose.point.x) / pose.tangent.x);
            }
            const Placement plan = base.frame(distance);
            return level_frame({glm::dvec2{plan.origin}, pose.point.y},
                               {glm::dvec2{plan.axes[0]} * pose.tangent.x, pose.tangent.y});
          },
          breakpoints, base.depth + 1};
}

AlignmentCurve with_offsets(const AlignmentCurve& base, std::span<const StationOffset> stations) {
  std::vector<double> distances;
  std::vector<glm::dvec3> offsets;
  for (const StationOffset& station : stations) {
    distances.push_back(station.distance);
    offsets.push_back(station.offset);
  }
  if (distances.empty() || !std::ranges::is_sorted(distances)) {
    throw Error{"its offsets are out of order"};
  }
  std::vector<double> breakpoints = base.breakpoints;
  breakpoints.insert(breakpoints.end(), distances.begin(), distances.end());
  std::ranges::sort(breakpoints);
  return {[=, &base](double distance) {
            const std::size_t i = piece_at(distances, distance);
            const std::size_t j = std::min(i + 1, distances.size() - 1);
            const double span = distances[j] - distances[i];
            const double t = span > 0 ? std::max(0.0, distance - distances[i]) / span : 0;
            return base.frame(distance) * Placement{glm::mix(offsets[i], offsets[j], t)};
          },
          breakpoints, base.depth + 1};
}

Path alignment_chords(const AlignmentCurve& alignment, double unit, const Faceting& faceting) {
  std::vector<double> stations;
  for (const double distance : alignment.breakpoints) {
    if (stations.empty() || distance > stations.back() * unit + tolerance::station_spacing) {
      stations.push_back(distance / unit);
    }
  }
  faceting.note_approximation();
  return adaptive_chords([&](double u) { return alignment.frame(u * unit).origin; }, stations,
                         faceting);
}

}  // namespace ifcsdf

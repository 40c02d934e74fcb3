#include "geometry/curves/fillets.h"

#include <algorithm>
#include <cmath>

#include "base/tolerances.h"
#include "geometry/curves/operations.h"

namespace ifcsdf {
namespace {

/// In metres. A shorter fillet, or a shorter edge between two fillets, is left out.
constexpr double fillet_remnant = 1e-11;

/// In metres. Fillets that overrun their edge by less were meant to meet, so shrinking them is not
/// reported.
constexpr double fillet_overrun = 1e-7;

/// How a polyline turns at a corner, and how far along both edges the fillet reaches.
struct Turn {
  glm::dvec3 in{0};
  glm::dvec3 out{0};
  double angle = 0;
  double setback = 0;
};

Turn turn_at(glm::dvec3 before, const FilletCorner& corner, glm::dvec3 after) {
  if (corner.radius <= 0 || before == corner.point || after == corner.point) return {};
  Turn turn{glm::normalize(corner.point - before), glm::normalize(after - corner.point)};
  const double sine = glm::length(glm::cross(turn.in, turn.out));
  if (sine < tolerance::parallel_sine) return {};
  turn.angle = std::atan2(sine, glm::dot(turn.in, turn.out));
  turn.setback = corner.radius * std::tan(turn.angle / 2);
  return turn;
}

Segment fillet(glm::dvec3 corner, const Turn& turn) {
  const double radius = turn.setback / std::tan(turn.angle / 2);
  const glm::dvec3 inward = glm::normalize(turn.out - glm::dot(turn.out, turn.in) * turn.in);
  const glm::dvec3 centre = corner - turn.setback * turn.in + radius * inward;
  return Segment::conic(centre, -radius * inward, radius * turn.in, 0, turn.angle);
}

}  // namespace

Filleted fillet_corners(std::span<const FilletCorner> corners, bool closed) {
  const std::size_t count = corners.size();
  const auto point = [&](std::size_t i) { return corners[i % count].point; };
  std::vector<Turn> turns(count);
  for (std::size_t i = closed ? 0 : 1; i + (closed ? 0 : 1) < count; ++i) {
    turns[i] = turn_at(point(i + count - 1), corners[i], point(i + 1));
  }

  Filleted result;
  const std::size_t edges = closed || count == 0 ? count : count - 1;
  std::vector<double> scales(count, 1);
  for (std::size_t i = 0; i < edges; ++i) {
    const std::size_t j = (i + 1) % count;
    const double needed = turns[i].setback + turns[j].setback;
    const double room = glm::distance(point(i), point(j));
    if (needed <= room) continue;
    result.shrunk = result.shrunk || needed > room + fillet_overrun;
    for (const std::size_t k : {i, j}) scales[k] = std::min(scales[k], room / needed);
  }
  for (std::size_t i = 0; i < count; ++i) turns[i].setback *= scales[i];

  for (std::size_t i = 0; i < edges; ++i) {
    const std::size_t j = (i + 1) % count;
    const glm::dvec3 from = point(i) + turns[i].setback * turns[i].out;
    const glm::dvec3 to = point(j) - turns[j].setback * turns[j].in;
    if (glm::distance(from, to) > fillet_remnant) {
      result.curve.push_back(Segment::line(from, to));
    }
    if (turns[j].setback > fillet_remnant) {
      result.curve.push_back(fillet(point(j), turns[j]));
    }
  }
  return result;
}

Filleted fillet_polyline(const Curve& polyline, double radius, double precision) {
  std::vector<FilletCorner> corners;
  for (const Segment& segment : polyline) {
    if (!segment.is_line()) return {polyline};
    corners.push_back({segment.start(), radius});
  }
  const bool closed = is_closed(polyline, precision);
  if (!closed) corners.push_back({polyline.back().end()});
  return fillet_corners(corners, closed);
}

}  // namespace ifcsdf

#include "ifc/curves/outlines.h"

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "ifcsdf/error.h"

namespace ifcsdf::ifc {
namespace {

constexpr double negligible = 1e-11;

/// How a polyline turns at a corner, and how far along both edges the fillet reaches.
struct Turn {
  glm::dvec3 in{0};
  glm::dvec3 out{0};
  double angle = 0;
  double reach = 0;
};

Turn turn_at(glm::dvec3 before, const Corner& corner, glm::dvec3 after) {
  if (corner.radius <= 0 || before == corner.point || after == corner.point) return {};
  Turn turn{glm::normalize(corner.point - before), glm::normalize(after - corner.point)};
  const double sine = glm::length(glm::cross(turn.in, turn.out));
  if (sine < 1e-9) return {};
  turn.angle = std::atan2(sine, glm::dot(turn.in, turn.out));
  turn.reach = corner.radius * std::tan(turn.angle / 2);
  return turn;
}

Segment fillet(glm::dvec3 corner, const Turn& turn) {
  const double radius = turn.reach / std::tan(turn.angle / 2);
  const glm::dvec3 inward = glm::normalize(turn.out - glm::dot(turn.out, turn.in) * turn.in);
  const glm::dvec3 centre = corner - turn.reach * turn.in + radius * inward;
  return Segment::conic(centre, -radius * inward, radius * turn.in, 0, turn.angle);
}

Segment parallel_to(const Segment& segment, double distance) {
  if (segment.is_line()) {
    const glm::dvec3 along = glm::normalize(segment.end() - segment.start());
    const glm::dvec3 shift = distance * glm::dvec3{-along.y, along.x, 0};
    return Segment::line(segment.start() + shift, segment.end() + shift);
  }
  const double inward = wedge(segment.x_axis(), segment.y_axis()) > 0 ? distance : -distance;
  const double scale = 1 - inward / glm::length(segment.x_axis());
  if (scale < -1e-9) throw Error{"a bend is tighter than the offset"};
  if (scale < 1e-9) return Segment::line(segment.centre(), segment.centre());
  return Segment::conic(segment.centre(), scale * segment.x_axis(), scale * segment.y_axis(), 0,
                        segment.sweep());
}

}  // namespace

Rounded round_corners(std::span<const Corner> corners, bool closed) {
  const std::size_t count = corners.size();
  const auto point = [&](std::size_t i) { return corners[i % count].point; };
  std::vector<Turn> turns(count);
  for (std::size_t i = closed ? 0 : 1; i + (closed ? 0 : 1) < count; ++i) {
    turns[i] = turn_at(point(i + count - 1), corners[i], point(i + 1));
  }

  Rounded result;
  const std::size_t edges = closed || count == 0 ? count : count - 1;
  std::vector<double> scales(count, 1);
  for (std::size_t i = 0; i < edges; ++i) {
    const std::size_t j = (i + 1) % count;
    const double needed = turns[i].reach + turns[j].reach;
    const double room = glm::distance(point(i), point(j));
    if (needed <= room) continue;
    result.shrunk = result.shrunk || needed > room + 1e-7;
    for (const std::size_t k : {i, j}) scales[k] = std::min(scales[k], room / needed);
  }
  for (std::size_t i = 0; i < count; ++i) turns[i].reach *= scales[i];

  for (std::size_t i = 0; i < edges; ++i) {
    const std::size_t j = (i + 1) % count;
    const glm::dvec3 from = point(i) + turns[i].reach * turns[i].out;
    const glm::dvec3 to = point(j) - turns[j].reach * turns[j].in;
    if (glm::distance(from, to) > negligible) result.curve.push_back(Segment::line(from, to));
    if (turns[j].reach > negligible) result.curve.push_back(fillet(point(j), turns[j]));
  }
  return result;
}

std::optional<glm::dvec2> meeting(const Segment& a, const Segment& b, glm::dvec2 t) {
  for (int step = 0; step < 30; ++step) {
    const glm::dvec2 gap = b.point(t.y) - a.point(t.x);
    if (glm::length(gap) < negligible + 1e-14 * glm::length(a.start())) return t;
    const glm::dvec3 da = a.derivative(t.x);
    const glm::dvec3 db = b.derivative(t.y);
    const double determinant = wedge(da, db);
    if (std::abs(determinant) <= 1e-6 * glm::length(da) * glm::length(db)) break;
    t += glm::dvec2{wedge(gap, db), wedge(gap, da)} / determinant;
  }
  return {};
}

Curve offset(const Curve& curve, double distance, bool closed) {
  Curve result;
  for (const Segment& segment : curve) result.push_back(parallel_to(segment, distance));
  std::vector<glm::dvec2> kept(result.size(), {0, 1});
  for (std::size_t i = 0; i + (closed ? 0 : 1) < result.size(); ++i) {
    const std::size_t j = (i + 1) % result.size();
    const glm::dvec2 t = meeting(result[i], result[j], {1, 0}).value_or(glm::dvec2{1, 0});
    kept[i].y = t.x;
    kept[j].x = t.y;
  }
  for (std::size_t i = 0; i < result.size(); ++i) {
    if (!(kept[i].x <= kept[i].y + 1e-9)) throw Error{"an edge is too short for the offset"};
    result[i] = result[i].part(kept[i].x, kept[i].y);
  }
  return result;
}

Curve reversed(const Curve& curve) {
  Curve result{curve.rbegin(), curve.rend()};
  for (Segment& segment : result) segment = segment.part(1, 0);
  return result;
}

Curve transformed(Curve curve, const glm::dmat4& affine) {
  for (Segment& segment : curve) segment = segment.transformed(affine);
  return curve;
}

Profile transformed(Profile profile, const glm::dmat4& affine) {
  if (affine == glm::dmat4{1}) return profile;
  profile.outline = transformed(std::move(profile.outline), affine);
  for (Curve& hole : profile.voids) hole = transformed(std::move(hole), affine);
  return profile;
}

double chord_count(const Segment& segment, double tolerance) {
  if (segment.is_line()) return 1;
  // A chord over an angle a strays by at most R a² / 8, with R the longer semi-axis.
  const double xx = glm::dot(segment.x_axis(), segment.x_axis());
  const double yy = glm::dot(segment.y_axis(), segment.y_axis());
  const double xy = glm::dot(segment.x_axis(), segment.y_axis());
  const double radius = std::sqrt((xx + yy) / 2 + std::hypot((xx - yy) / 2, xy));
  return std::ceil(segment.sweep() / std::min(0.6, std::sqrt(8 * tolerance / radius)));
}

}  // namespace ifcsdf::ifc

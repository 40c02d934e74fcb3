#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {
namespace {

/// The surface at `radius` from a line, between the planes with these normals.
Face straight_wall(const Segment& line, double radius, const std::array<glm::dvec3, 2>& ends) {
  const Placement frame = Placement::from_axis(line.start(), line.derivative(0));
  std::array<glm::dvec2, 2> slants{};
  for (int end = 0; end < 2; ++end) {
    const glm::dvec3 normal = ends[end] * frame.axes;
    slants[end] = -radius / normal.z * glm::dvec2{normal};
    if (2 * glm::length(slants[end]) <= Tube::joint_tolerance) slants[end] = {0, 0};
  }
  const glm::dvec2 reach{glm::length(slants[0]), glm::length(slants[1])};
  Face face = Face::revolved(
      Segment::line({radius, -reach.x, 0}, {radius, line.length() + reach.y, 0}), full_turn);
  if (reach != glm::dvec2{0}) face.mitres = slants;
  return face.transformed(Affine::of(frame));
}

Face bent_wall(const Segment& arc, double radius) {
  const double bend = glm::length(arc.x_axis());
  // A bend tighter than the tube is thick has no inner side.
  const double half = bend >= radius ? pi : std::acos(-bend / radius);
  const Placement frame =
      Placement::from_axes(arc.centre(), glm::cross(arc.x_axis(), arc.y_axis()), arc.x_axis());
  return Face::revolved(
             Segment::conic({bend, 0, 0}, {radius, 0, 0}, {0, radius, 0}, -half, 2 * half),
             arc.sweep())
      .transformed(Affine::of(frame));
}

}  // namespace

glm::dvec3 Tube::joint(std::size_t i) const {
  const std::size_t count = directrix.size();
  glm::dvec3 sum{0};
  if (closed || i > 0) sum += glm::normalize(directrix[(i + count - 1) % count].derivative(1));
  if (closed || i < count) sum += glm::normalize(directrix[i % count].derivative(0));
  return glm::normalize(sum);
}

bool Tube::contains(glm::dvec3 p) const {
  for (std::size_t i = 0; i < directrix.size(); ++i) {
    const Segment& segment = directrix[i];
    const glm::dvec3 chord = segment.end() - segment.start();
    // No arc is more than a half turn, and no mitre reaches far.
    if (glm::distance(p, segment.start() + chord / 2.0) > glm::length(chord) + radius) continue;
    const double distance =
        segment.is_line() ? glm::length(glm::cross(p - segment.start(), glm::normalize(chord)))
                          : segment.distance(p);
    if (distance >= radius || (distance <= inner_radius && inner_radius > 0)) continue;
    const auto overlap = [&](std::size_t at) {
      return closed || at % directrix.size() != 0 ? joint_tolerance : 0;
    };
    if (glm::dot(segment.start() - p, joint(i)) < overlap(i) &&
        glm::dot(p - segment.end(), joint(i + 1)) < overlap(i + 1)) {
      return true;
    }
  }
  return false;
}

std::vector<Face> Tube::faces() const {
  std::vector<Face> result;
  for (std::size_t i = 0; i < directrix.size(); ++i) {
    for (const double wall : {radius, inner_radius}) {
      if (wall == 0) continue;
      result.push_back(directrix[i].is_line()
                           ? straight_wall(directrix[i], wall, {joint(i), joint(i + 1)})
                           : bent_wall(directrix[i], wall));
      if (wall < radius) result.back().surface.facing = -1;
    }
  }
  if (!closed) {
    const Face cap = Face::revolved(Segment::line({radius, 0, 0}, {inner_radius, 0, 0}), full_turn);
    result.push_back(
        cap.transformed(Affine::of(Placement::from_axis(directrix.front().start(), -joint(0)))));
    result.push_back(cap.transformed(
        Affine::of(Placement::from_axis(directrix.back().end(), joint(directrix.size())))));
  }
  return result;
}

}  // namespace ifcsdf

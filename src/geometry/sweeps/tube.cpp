// The members of Tube. A line of the directrix sweeps a cylinder between two mitre planes, and an
// arc a piece of a torus.

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/operations.h"
#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {
namespace {

/// The surface at `radius` from a line, between the planes with these normals.
Face cylindrical_wall(const Segment& line, double radius, const std::array<glm::dvec3, 2>& ends) {
  const Placement frame = Placement::from_axis(line.start(), line.derivative(0));
  std::array<glm::dvec2, 2> slants{};
  for (int end = 0; end < 2; ++end) {
    const glm::dvec3 normal = ends[end] * frame.axes;
    slants[end] = -radius / normal.z * glm::dvec2{normal};
    if (2 * glm::length(slants[end]) <= tolerance::tube_joint) slants[end] = {0, 0};
  }
  const glm::dvec2 reach{glm::length(slants[0]), glm::length(slants[1])};
  Face face = Face::revolved(
      Segment::line({radius, -reach.x, 0}, {radius, line.length() + reach.y, 0}), full_turn);
  if (reach != glm::dvec2{0}) face.mitres = slants;
  return face.transformed(Affine::of(frame));
}

Face toroidal_wall(const Segment& arc, double radius) {
  const double major_radius = glm::length(arc.x_axis());
  // A bend tighter than the tube is thick has no inner side.
  const double half = major_radius >= radius ? pi : std::acos(-major_radius / radius);
  const Placement frame =
      Placement::from_axes(arc.centre(), glm::cross(arc.x_axis(), arc.y_axis()), arc.x_axis());
  return Face::revolved(
             Segment::conic({major_radius, 0, 0}, {radius, 0, 0}, {0, radius, 0}, -half, 2 * half),
             arc.sweep())
      .transformed(Affine::of(frame));
}

}  // namespace

glm::dvec3 Tube::joint(std::size_t i) const {
  return glm::normalize(tangent_sum(directrix, i, closed));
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
      return closed || at % directrix.size() != 0 ? tolerance::tube_joint : 0;
    };
    if (glm::dot(segment.start() - p, joint(i)) < overlap(i) &&
        glm::dot(p - segment.end(), joint(i + 1)) < overlap(i + 1)) {
      return true;
    }
  }
  return false;
}

std::vector<Face> Tube::faces() const {
  IFCSDF_EXPECT(!directrix.empty() && inner_radius >= 0 && inner_radius < radius);
  std::vector<Face> result;
  for (std::size_t i = 0; i < directrix.size(); ++i) {
    for (const double wall : {radius, inner_radius}) {
      if (wall == 0) continue;
      result.push_back(directrix[i].is_line()
                           ? cylindrical_wall(directrix[i], wall, {joint(i), joint(i + 1)})
                           : toroidal_wall(directrix[i], wall));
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

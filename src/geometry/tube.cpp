#include "geometry/sweeps.h"

namespace ifcsdf {
namespace {

/// The surface at `radius` from one segment, facing away from it.
Face wall(const Segment& segment, double radius) {
  if (segment.is_line()) {
    return Face::revolved(Segment::line({radius, 0, 0}, {radius, segment.length(), 0}), full_turn)
        .transformed(Affine::of(Placement::from_axis(segment.start(), segment.derivative(0))));
  }
  const double bend = glm::length(segment.x_axis());
  // A bend tighter than the tube is thick has no inner side.
  const double half = bend >= radius ? pi : std::acos(-bend / radius);
  const Placement frame = Placement::from_axes(
      segment.centre(), glm::cross(segment.x_axis(), segment.y_axis()), segment.x_axis());
  return Face::revolved(
             Segment::conic({bend, 0, 0}, {radius, 0, 0}, {0, radius, 0}, -half, 2 * half),
             segment.sweep())
      .transformed(Affine::of(frame));
}

}  // namespace

bool Tube::contains(glm::dvec3 p) const {
  for (const Segment& segment : directrix) {
    const double t = segment.parameter(p);
    const glm::dvec3 away = p - segment.point(t);
    const double distance = glm::length(away);
    if (distance >= radius || (distance <= inner_radius && inner_radius > 0)) continue;
    const bool at_free_end = !closed && ((t == 0 && &segment == &directrix.front()) ||
                                         (t == 1 && &segment == &directrix.back()));
    if (!at_free_end &&
        std::abs(glm::dot(away, glm::normalize(segment.derivative(t)))) <= joint_tolerance)
      return true;
  }
  return false;
}

std::vector<Face> Tube::faces() const {
  std::vector<Face> result;
  for (const Segment& segment : directrix) {
    result.push_back(wall(segment, radius));
    if (inner_radius > 0) {
      result.push_back(wall(segment, inner_radius));
      result.back().surface.facing = -1;
    }
  }
  if (!closed) {
    const Face cap = Face::revolved(Segment::line({radius, 0, 0}, {inner_radius, 0, 0}), full_turn);
    result.push_back(cap.transformed(Affine::of(
        Placement::from_axis(directrix.front().start(), -directrix.front().derivative(0)))));
    result.push_back(cap.transformed(
        Affine::of(Placement::from_axis(directrix.back().end(), directrix.back().derivative(1)))));
  }
  return result;
}

}  // namespace ifcsdf

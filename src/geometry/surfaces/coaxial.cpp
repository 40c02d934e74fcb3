#include "geometry/surfaces/coaxial.h"

#include <algorithm>

#include "base/assert.h"

namespace ifcsdf {

Interval distance_range(const Face& face, const Affine& to_surface, const Surface& surface) {
  const Surface& own = face.surface;
  IFCSDF_EXPECT(!own.is_plane() && !surface.is_plane());
  if (own.non_rigid || surface.non_rigid) return {-infinity, infinity};
  const Affine map = to_surface * own.to_parent;
  const glm::dvec3 axis = surface.to_local * map.linear[2];
  const glm::dvec3 origin = surface.local(map.origin);

  // The face's meridian as it would be if its axis were the surface's, and how far that moves it.
  Interval v = face.v();
  const bool is_sphere = own.kind == Surface::Kind::toroidal && own.base.x == 0;
  const double height = own.kind == Surface::Kind::ruled ? own.meridian(v.middle()).y : own.base.y;
  const glm::dvec3 middle = origin + height * axis;
  const double flip = is_sphere || axis.z > 0 ? 1 : -1;
  double error = glm::length(glm::dvec2{middle});
  if (is_sphere) {
    v = {-pi / 2, pi / 2};
  } else {
    const auto reach = [&](double at) {
      return glm::length(own.meridian(at) - glm::dvec2{0, height});
    };
    const double radius = own.kind == Surface::Kind::ruled ? std::max(reach(v.min), reach(v.max))
                                                           : std::abs(own.base.x) + own.radius;
    error += radius * glm::distance(axis, glm::dvec3{0, 0, flip});
  }
  const auto place = [&](glm::dvec2 m) {
    return glm::dvec2{m.x, middle.z + flip * (m.y - height)};
  };

  Interval range;
  const auto add = [&](double at) {
    const glm::dvec2 m = place(own.meridian(std::clamp(at, v.min, v.max)));
    const double distance = surface.project_local({m.x, 0, m.y}).distance;
    range = {std::min(range.min, distance - error), std::max(range.max, distance + error)};
  };
  add(v.min);
  add(v.max);
  // Between its ends, the distance turns only where the two meridians have one normal.
  const glm::dvec2 centre{surface.base.x, height + flip * (surface.base.y - middle.z)};
  if (own.kind == Surface::Kind::ruled) {
    add(own.meridian_parameter(centre, 0));
    return range;
  }
  const glm::dvec2 normal = surface.kind == Surface::Kind::ruled
                                ? left_of(surface.direction) * glm::dvec2{1, flip}
                                : centre - own.base;
  for (const double side : {1.0, -1.0})
    add(own.meridian_parameter(own.base + side * normal, v.middle()));
  return range;
}

}  // namespace ifcsdf

#include "geometry/surfaces/surface.h"

#include "base/assert.h"
#include "geometry/elementary.h"

namespace ifcsdf {
namespace {

/// In metres. A point that is nearer to the axis has no meaningful angle about it.
constexpr double azimuth_radius = 1e-11;

}  // namespace

double Surface::meridian_parameter(glm::dvec2 q, double about) const {
  IFCSDF_EXPECT(!is_plane());
  if (kind == Kind::ruled) return glm::dot(q - base, direction);
  return unwrap(std::atan2(q.y - base.y, q.x - base.x), about);
}

glm::dvec3 Surface::normal(glm::dvec2 uv) const {
  if (is_plane()) return to_parent.linear[2];
  const glm::dvec2 outward = -facing * left_of(meridian_tangent(uv.y));
  return glm::normalize(glm::dvec3{outward.x * at_angle(uv.x), outward.y} * to_local);
}

double Surface::area_element(glm::dvec2 uv) const {
  if (is_plane()) return 1;
  const double stretch = std::abs(meridian(uv.y).x) * (kind == Kind::ruled ? 1 : radius);
  if (!non_rigid) return stretch;
  const glm::dvec2 radial = at_angle(uv.x);
  const glm::dvec2 climb = meridian_tangent(uv.y);
  return stretch *
         glm::length(glm::cross(to_parent.linear * glm::dvec3{left_of(radial), 0},
                                to_parent.linear * glm::dvec3{climb.x * radial, climb.y}));
}

glm::dvec2 Surface::parameters(glm::dvec3 p, glm::dvec2 about) const {
  const glm::dvec3 q = local(p);
  if (is_plane()) return q;
  const glm::dvec2 m = to_meridian(q);
  return {m.x > azimuth_radius ? unwrap(std::atan2(q.y, q.x), about.x) : about.x,
          meridian_parameter(m, about.y)};
}

Surface::Projection Surface::project_local(glm::dvec3 q) const {
  if (is_plane()) return {q.z, {0, 0, 1}};
  const glm::dvec2 m = to_meridian(q) - base;
  if (kind == Kind::ruled) {
    const glm::dvec2 outward = -facing * left_of(direction);
    return {glm::dot(m, outward), from_meridian(outward, q)};
  }
  const double length = glm::length(m);
  return {facing * (length - radius),
          from_meridian(length > 0 ? facing / length * m : glm::dvec2{1, 0}, q)};
}

Surface::Projection Surface::project(glm::dvec3 p) const {
  const Projection in_frame = project_local(local(p));
  const glm::dvec3 gradient = in_frame.normal * to_local;
  const double scale = non_rigid ? 1 / glm::length(gradient) : 1;
  return {in_frame.distance * scale, gradient * scale};
}

}  // namespace ifcsdf

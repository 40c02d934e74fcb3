#include "geometry/surface.h"

#include "geometry/convex.h"

namespace ifcsdf {

double Surface::meridian_parameter(glm::dvec2 q, double about) const {
  if (kind == Kind::ruled) return glm::dot(q - base, direction);
  return unwrap(std::atan2(q.y - base.y, q.x - base.x), about);
}

glm::dvec3 Surface::point(glm::dvec2 uv) const {
  if (is_plane()) return to_space(glm::dvec3{uv, 0});
  const glm::dvec2 m = meridian(uv.y);
  return to_space(glm::dvec3{m.x * at_angle(uv.x), m.y});
}

glm::dvec3 Surface::normal(glm::dvec2 uv) const {
  if (is_plane()) return to_space.linear[2];
  const glm::dvec2 outward = -facing * left_of(meridian_tangent(uv.y));
  return glm::normalize(glm::dvec3{outward.x * at_angle(uv.x), outward.y} * to_own);
}

glm::dvec2 Surface::parameters(glm::dvec3 p, glm::dvec2 about) const {
  const glm::dvec3 q = own(p);
  if (is_plane()) return q;
  const glm::dvec2 m = to_meridian(q);
  return {m.x > 1e-11 ? unwrap(std::atan2(q.y, q.x), about.x) : about.x,
          meridian_parameter(m, about.y)};
}

Surface::Offset Surface::own_offset(glm::dvec3 q) const {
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

Surface::Offset Surface::offset(glm::dvec3 p) const {
  const Offset local = own_offset(own(p));
  const glm::dvec3 gradient = local.normal * to_own;
  const double scale = warped ? 1 / glm::length(gradient) : 1;
  return {local.distance * scale, gradient * scale};
}

}  // namespace ifcsdf

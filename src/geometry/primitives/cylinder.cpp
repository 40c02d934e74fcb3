#include "ifcsdf/cylinder.h"

#include "geometry/primitives/convex.h"

namespace ifcsdf {
namespace {

/// How far `p` is past the side, and past the nearer cap.
glm::dvec2 excess(const Cylinder& cylinder, glm::dvec3 p) {
  return {to_meridian(p).x - cylinder.radius, std::max(-p.z, p.z - cylinder.height)};
}

}  // namespace

double Cylinder::distance(glm::dvec3 p) const {
  const glm::dvec2 past = excess(*this, p);
  return glm::length(glm::max(past, 0.0)) + std::min(std::max(past.x, past.y), 0.0);
}

glm::dvec3 Cylinder::normal(glm::dvec3 p) const {
  const glm::dvec2 past = excess(*this, p);
  const glm::dvec2 face = past.x >= past.y ? glm::dvec2{1, 0} : glm::dvec2{0, 1};
  const glm::dvec2 outward = past.x > 0 && past.y > 0 ? glm::normalize(past) : face;
  return from_meridian({outward.x, p.z > height / 2 ? outward.y : -outward.y}, p);
}

Box Cylinder::bounds() const { return {{-radius, -radius, 0}, {radius, radius, height}}; }

Interval Cylinder::clip(const Ray& ray) const {
  const glm::dvec3 flatten{1, 1, 0};
  return clip_by_ball(clip_by_box(whole_line, ray, bounds()),
                      {ray.origin * flatten, ray.direction * flatten}, radius);
}

glm::dvec2 Cylinder::texture_coordinates(glm::dvec3 p) const {
  const glm::dvec2 past = excess(*this, p);
  if (past.x >= past.y) return {turn_from_seam(p), p.z / height};
  return cap_coordinates(p, radius, p.z > height / 2);
}

}  // namespace ifcsdf

#include "ifcsdf/sphere.h"

#include "geometry/primitives/convex.h"

namespace ifcsdf {

double Sphere::distance(glm::dvec3 p) const { return glm::length(p) - radius; }

glm::dvec3 Sphere::normal(glm::dvec3 p) const {
  return glm::length(p) > 0 ? glm::normalize(p) : glm::dvec3{0, 0, 1};
}

Box Sphere::bounds() const { return {glm::dvec3{-radius}, glm::dvec3{radius}}; }

Interval Sphere::clip(const Ray& ray) const { return clip_by_ball(whole_line, ray, radius); }

glm::dvec2 Sphere::texture_coordinates(glm::dvec3 p) const {
  return {turn_from_seam(p), 0.5 + std::atan2(p.z, to_meridian(p).x) / pi};
}

}  // namespace ifcsdf

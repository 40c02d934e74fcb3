#include "ifcsdf/sphere.h"

#include "geometry/elementary.h"
#include "geometry/primitives/primitives-inl.h"

namespace ifcsdf {

// The formulas are in sphere-inl.h.
double Sphere::distance(glm::dvec3 p) const { return HWY_NAMESPACE::field_at(*this, p).distance; }
glm::dvec3 Sphere::normal(glm::dvec3 p) const {
  return HWY_NAMESPACE::field_at(*this, p).gradient.lane(0);
}
Interval Sphere::clip(const Ray& ray) const { return HWY_NAMESPACE::clip_line(*this, ray); }

Box Sphere::bounds() const { return {glm::dvec3{-radius}, glm::dvec3{radius}}; }

glm::dvec2 Sphere::texture_coordinates(glm::dvec3 p) const {
  return HWY_NAMESPACE::texture_coordinates_at(*this, p);
}

template <>
std::vector<Face> local_faces(const Sphere& sphere) {
  return {Face::revolved(
      Segment::conic({0, 0, 0}, {sphere.radius, 0, 0}, {0, sphere.radius, 0}, -pi / 2, pi),
      full_turn)};
}

}  // namespace ifcsdf

#include "ifcsdf/cylinder.h"

#include "geometry/elementary.h"
#include "geometry/primitives/primitives-inl.h"

namespace ifcsdf {

// The formulas are in cylinder-inl.h.
double Cylinder::distance(glm::dvec3 p) const { return HWY_NAMESPACE::field_at(*this, p).distance; }
glm::dvec3 Cylinder::normal(glm::dvec3 p) const {
  return HWY_NAMESPACE::field_at(*this, p).gradient.lane(0);
}
Interval Cylinder::clip(const Ray& ray) const { return HWY_NAMESPACE::clip_line(*this, ray); }

Box Cylinder::bounds() const { return {{-radius, -radius, 0}, {radius, radius, height}}; }

glm::dvec2 Cylinder::texture_coordinates(glm::dvec3 p) const {
  return HWY_NAMESPACE::texture_coordinates_at(*this, p);
}

template <>
std::vector<Face> local_faces(const Cylinder& cylinder) {
  return lathe(
      {{0, 0}, {cylinder.radius, 0}, {cylinder.radius, cylinder.height}, {0, cylinder.height}});
}

}  // namespace ifcsdf

#include "ifcsdf/cone.h"

#include "geometry/elementary.h"
#include "geometry/primitives/primitives-inl.h"

namespace ifcsdf {

// The formulas are in cone-inl.h.
double Cone::distance(glm::dvec3 p) const { return HWY_NAMESPACE::field_at(*this, p).distance; }
glm::dvec3 Cone::normal(glm::dvec3 p) const {
  return HWY_NAMESPACE::field_at(*this, p).gradient.lane(0);
}
Interval Cone::clip(const Ray& ray) const { return HWY_NAMESPACE::clip_line(*this, ray); }

Box Cone::bounds() const { return {{-radius, -radius, 0}, {radius, radius, height}}; }

glm::dvec2 Cone::texture_coordinates(glm::dvec3 p) const {
  return HWY_NAMESPACE::texture_coordinates_at(*this, p);
}

template <>
std::vector<Face> local_faces(const Cone& cone) {
  return lathe({{0, 0}, {cone.radius, 0}, {0, cone.height}});
}

}  // namespace ifcsdf

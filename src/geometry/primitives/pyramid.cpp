#include "ifcsdf/pyramid.h"

#include "geometry/elementary.h"
#include "geometry/primitives/primitives-inl.h"

namespace ifcsdf {

// The formulas are in pyramid-inl.h.
double Pyramid::distance(glm::dvec3 p) const { return HWY_NAMESPACE::field_at(*this, p).distance; }
glm::dvec3 Pyramid::normal(glm::dvec3 p) const {
  return HWY_NAMESPACE::field_at(*this, p).gradient.lane(0);
}
Interval Pyramid::clip(const Ray& ray) const { return HWY_NAMESPACE::clip_line(*this, ray); }

Box Pyramid::bounds() const { return {{-base / 2.0, 0}, {base / 2.0, height}}; }

glm::dvec2 Pyramid::texture_coordinates(glm::dvec3 p) const {
  return HWY_NAMESPACE::texture_coordinates_at(*this, p);
}

template <>
std::vector<Face> local_faces(const Pyramid& pyramid) {
  const Box box = pyramid.bounds();
  const std::array base{corner(box, 0), corner(box, 2), corner(box, 3), corner(box, 1)};
  std::vector<Face> faces{Face::polygon(base)};
  for (int i = 0; i < 4; ++i) {
    faces.push_back(
        Face::polygon(std::array{base[(i + 1) % 4], base[i], glm::dvec3{0, 0, pyramid.height}}));
  }
  return faces;
}

}  // namespace ifcsdf

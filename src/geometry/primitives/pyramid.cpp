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
  const glm::dvec3 from_apex{std::abs(p.x), std::abs(p.y), p.z - height};
  const double past_x = glm::dot(from_apex, HWY_NAMESPACE::side_normal(*this, 0));
  const double past_y = glm::dot(from_apex, HWY_NAMESPACE::side_normal(*this, 1));
  const glm::dvec2 q = glm::dvec2{p} / base + 0.5;
  if (-p.z >= std::max(past_x, past_y)) return {1 - q.x, q.y};
  if (past_x >= past_y) return {p.x > 0 ? q.y : 1 - q.y, p.z / height};
  return {p.y > 0 ? 1 - q.x : q.x, p.z / height};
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

#include "ifcsdf/block.h"

#include "geometry/elementary.h"
#include "geometry/primitives/primitives-inl.h"

namespace ifcsdf {

// The formulas are in block-inl.h.
double Block::distance(glm::dvec3 p) const { return HWY_NAMESPACE::field_at(*this, p).distance; }
glm::dvec3 Block::normal(glm::dvec3 p) const {
  return HWY_NAMESPACE::field_at(*this, p).gradient.lane(0);
}
Interval Block::clip(const Ray& ray) const { return HWY_NAMESPACE::clip_line(*this, ray); }

Box Block::bounds() const { return {glm::dvec3{0}, size}; }

glm::dvec2 Block::texture_coordinates(glm::dvec3 p) const {
  return HWY_NAMESPACE::texture_coordinates_at(*this, p);
}

template <>
std::vector<Face> local_faces(const Block& block) {
  constexpr std::array<std::array<int, 4>, 6> sides{
      {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}}};
  std::vector<Face> faces;
  for (const auto& [a, b, c, d] : sides) {
    const Box box = block.bounds();
    faces.push_back(
        Face::polygon(std::array{corner(box, a), corner(box, b), corner(box, c), corner(box, d)}));
  }
  return faces;
}

}  // namespace ifcsdf

#include "ifcsdf/block.h"

#include "geometry/primitives/convex.h"

namespace ifcsdf {
namespace {

/// How far `p` is past the nearer face of each pair.
glm::dvec3 excess(const Block& block, glm::dvec3 p) { return glm::max(-p, p - block.size); }

int nearest_axis(glm::dvec3 past) {
  return past.x == max_component(past) ? 0 : past.y >= past.z ? 1 : 2;
}

}  // namespace

double Block::distance(glm::dvec3 p) const {
  const glm::dvec3 past = excess(*this, p);
  return glm::length(glm::max(past, 0.0)) + std::min(max_component(past), 0.0);
}

glm::dvec3 Block::normal(glm::dvec3 p) const {
  const glm::dvec3 past = excess(*this, p);
  const glm::dvec3 side = 2.0 * glm::step(size / 2.0, p) - 1.0;
  return side * (max_component(past) > 0 ? glm::normalize(glm::max(past, 0.0))
                                         : glm::dmat3{1}[nearest_axis(past)]);
}

Box Block::bounds() const { return {glm::dvec3{0}, size}; }

Interval Block::clip(const Ray& ray) const { return clip_by_box(whole_line, ray, bounds()); }

glm::dvec2 Block::texture_coordinates(glm::dvec3 p) const {
  const glm::dvec3 q = p / size;
  switch (nearest_axis(excess(*this, p))) {
    case 0:
      return {q.x > 0.5 ? q.y : 1 - q.y, q.z};
    case 1:
      return {q.y > 0.5 ? 1 - q.x : q.x, q.z};
    default:
      return {q.x, q.z > 0.5 ? q.y : 1 - q.y};
  }
}

}  // namespace ifcsdf

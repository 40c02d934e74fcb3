#include "ifcsdf/pyramid.h"

#include "base/tolerances.h"
#include "geometry/primitives/convex.h"

namespace ifcsdf {
namespace {

glm::dvec3 side_normal(const Pyramid& pyramid, int axis) {
  glm::dvec3 normal{0, 0, pyramid.base[axis] / 2};
  normal[axis] = pyramid.height;
  return glm::normalize(normal);
}

/// By symmetry, only the quadrant x, y ≥ 0 matters.
glm::dvec3 fold(glm::dvec3 p) { return {std::abs(p.x), std::abs(p.y), p.z}; }

/// How far a folded point is past the planes of the +x side, the +y side and the base.
glm::dvec3 excess(const Pyramid& pyramid, glm::dvec3 q) {
  const glm::dvec3 from_apex = q - glm::dvec3{0, 0, pyramid.height};
  return {glm::dot(side_normal(pyramid, 0), from_apex),
          glm::dot(side_normal(pyramid, 1), from_apex), -q.z};
}

/// From the nearest point of the solid to a folded point outside it.
glm::dvec3 away(const Pyramid& pyramid, glm::dvec3 q) {
  const glm::dvec3 base_corner{pyramid.base / 2.0, 0};
  const glm::dvec3 past = excess(pyramid, q);
  for (int axis = 0; axis < 2; ++axis) {
    const glm::dvec3 offset = past[axis] * side_normal(pyramid, axis);
    const glm::dvec3 foot = q - offset;
    if (past[axis] > 0 && foot.z >= 0 &&
        foot[1 - axis] <= base_corner[1 - axis] * (1 - foot.z / pyramid.height)) {
      return offset;
    }
  }
  const glm::dvec3 from_base = q - glm::dvec3{glm::min(glm::dvec2{q}, pyramid.base / 2.0), 0};
  const glm::dvec3 from_hip = q - nearest_on_segment(q, base_corner, {0, 0, pyramid.height});
  return glm::length(from_base) < glm::length(from_hip) ? from_base : from_hip;
}

}  // namespace

double Pyramid::distance(glm::dvec3 p) const {
  const double past = max_component(excess(*this, fold(p)));
  return past <= 0 ? past : glm::length(away(*this, fold(p)));
}

glm::dvec3 Pyramid::normal(glm::dvec3 p) const {
  const glm::dvec3 past = excess(*this, fold(p));
  const glm::dvec3 unfold{std::copysign(1.0, p.x), std::copysign(1.0, p.y), 1};
  if (max_component(past) > tolerance::relative_rounding * height)
    return unfold * glm::normalize(away(*this, fold(p)));
  if (past.z == max_component(past)) return {0, 0, -1};
  return unfold * side_normal(*this, past.x >= past.y ? 0 : 1);
}

Box Pyramid::bounds() const { return {{-base / 2.0, 0}, {base / 2.0, height}}; }

Interval Pyramid::clip(const Ray& ray) const {
  Interval span = clip_by_plane(whole_line, ray, {0, 0, -1}, 0);
  for (int axis = 0; axis < 2; ++axis) {
    const glm::dvec3 normal = side_normal(*this, axis);
    span = clip_by_plane(span, ray, normal, normal.z * height);
    span = clip_by_plane(span, ray, normal * glm::dvec3{-1, -1, 1}, normal.z * height);
  }
  return span;
}

glm::dvec2 Pyramid::texture_coordinates(glm::dvec3 p) const {
  const glm::dvec3 past = excess(*this, fold(p));
  const glm::dvec2 q = glm::dvec2{p} / base + 0.5;
  if (past.z == max_component(past)) return {1 - q.x, q.y};
  if (past.x >= past.y) return {p.x > 0 ? q.y : 1 - q.y, p.z / height};
  return {p.y > 0 ? 1 - q.x : q.x, p.z / height};
}

}  // namespace ifcsdf

#include "geometry/surfaces/face_set.h"

#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// Where a ray crosses the whole surface, up to a length. The equations are squared, so they also
/// hold on the meridian's mirror image in the axis; such roots are left out.
Roots surface_crossings(const Surface& surface, const Ray& ray, double length) {
  const glm::dvec3 o = surface.local(ray.origin) - glm::dvec3{0, 0, surface.base.y};
  const glm::dvec3 d = surface.to_local * ray.direction;
  const double major = surface.base.x;
  const double minor = surface.radius;
  Roots roots;
  if (surface.is_plane()) {
    if (const double t = -o.z / d.z; t >= 0 && t <= length) roots.add(t);
    return roots;
  }
  if (surface.kind == Surface::Kind::ruled) {
    const double flare = surface.direction.x / surface.direction.y;
    const double width = major + flare * o.z;
    const double widening = flare * d.z;
    const std::array cone{o.x * o.x + o.y * o.y - width * width,
                          2 * (o.x * d.x + o.y * d.y - width * widening),
                          d.x * d.x + d.y * d.y - widening * widening};
    for (const double t : polynomial_roots(cone, 0, length)) {
      if (width + t * widening >= 0) roots.add(t);
    }
    return roots;
  }
  if (major == 0) {
    return polynomial_roots<3>({glm::dot(o, o) - minor * minor, 2 * glm::dot(o, d), glm::dot(d, d)},
                               0, length);
  }
  for (const double t : polynomial_roots(torus_quartic(o, d, major, minor), 0, length)) {
    // The bracket is 2 · major · rho on the torus, and its negative on the mirror image.
    const glm::dvec3 p = o + t * d;
    if (major * (glm::dot(p, p) + major * major - minor * minor) >= 0) roots.add(t);
  }
  return roots;
}

}  // namespace

FaceSet::FaceSet(std::vector<Face> faces) : faces_{std::move(faces)} {
  std::vector<Box> boxes;
  boxes.reserve(faces_.size());
  for (const Face& face : faces_) boxes.push_back(face.bounds());
  index_ = Bvh{boxes};
}

int FaceSet::winding(const Ray& ray) const {
  const double length = glm::distance(ray.origin, bounds().centre()) + glm::length(bounds().size());
  int sum = 0;
  index_.for_each_along(ray, 0, [&](std::uint32_t index) {
    const Face& face = faces_[index];
    for (const double t : surface_crossings(face.surface, ray, length)) {
      const glm::dvec2 uv = face.surface.parameters(ray.at(t), face.centre());
      if (face.contains(uv)) sum += glm::dot(face.surface.normal(uv), ray.direction) > 0 ? 1 : -1;
    }
  });
  return sum;
}

}  // namespace ifcsdf

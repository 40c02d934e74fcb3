#include "ifcsdf/cone.h"

#include "base/tolerances.h"
#include "geometry/primitives/convex.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// By symmetry, the distance is a problem in the half-plane (rho, z).
struct Feet {
  glm::dvec2 from_base;
  glm::dvec2 from_side;
  bool inside;

  Feet(const Cone& cone, glm::dvec3 p) {
    const glm::dvec2 q = to_meridian(p);
    const glm::dvec2 rim{cone.radius, 0};
    from_base = q - nearest_on_segment(q, {0, 0}, rim);
    from_side = q - nearest_on_segment(q, rim, {0, cone.height});
    inside = q.y > 0 && q.x / cone.radius + q.y / cone.height < 1;
  }

  [[nodiscard]] bool on_side() const { return glm::length(from_side) <= glm::length(from_base); }
  [[nodiscard]] glm::dvec2 shortest() const { return on_side() ? from_side : from_base; }
};

}  // namespace

double Cone::distance(glm::dvec3 p) const {
  const Feet feet{*this, p};
  return (feet.inside ? -1 : 1) * glm::length(feet.shortest());
}

glm::dvec3 Cone::normal(glm::dvec3 p) const {
  const Feet feet{*this, p};
  if (!feet.inside &&
      glm::length(feet.shortest()) > tolerance::relative_rounding * (radius + height)) {
    return from_meridian(glm::normalize(feet.shortest()), p);
  }
  return from_meridian(
      feet.on_side() ? glm::normalize(glm::dvec2{height, radius}) : glm::dvec2{0, -1}, p);
}

Box Cone::bounds() const { return {{-radius, -radius, 0}, {radius, radius, height}}; }

Interval Cone::clip(const Ray& ray) const {
  const Interval span = clip_by_box(whole_line, ray, bounds());
  if (span.empty() || !std::isfinite(span.min)) return {};
  // Within the box, the cone is where x² + y² − (slope · (height − z))² is not positive.
  const double slope = radius / height;
  const glm::dvec3 o = (ray.at(span.min) - glm::dvec3{0, 0, height}) * glm::dvec3{1, 1, slope};
  const glm::dvec3 d = ray.direction * glm::dvec3{1, 1, slope};
  const auto form = [](glm::dvec3 a, glm::dvec3 b) { return a.x * b.x + a.y * b.y - a.z * b.z; };
  Roots stops =
      polynomial_roots<3>({form(o, o), 2 * form(o, d), form(d, d)}, 0, span.max - span.min);
  stops.add(span.max - span.min);
  Interval inside;
  double from = 0;
  for (const double to : stops) {
    const glm::dvec3 middle = o + d * ((from + to) / 2);
    if (form(middle, middle) <= 0) inside = {std::min(inside.min, span.min + from), span.min + to};
    from = to;
  }
  return inside;
}

glm::dvec2 Cone::texture_coordinates(glm::dvec3 p) const {
  if (Feet{*this, p}.on_side()) return {turn_from_seam(p), p.z / height};
  return cap_coordinates(p, radius, false);
}

}  // namespace ifcsdf

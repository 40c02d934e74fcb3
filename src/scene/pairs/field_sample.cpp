#include "scene/pairs/field_sample.h"

#include "base/tolerances.h"
#include "solid/measure.h"

namespace ifcsdf {

FieldSample sample_field(const Boundary& boundary, glm::dvec3 p) {
  const std::optional<Foot> foot = nearest_point(boundary, p);
  if (!foot) return {infinity, {0, 0, 1}, {p, nullptr}};
  const glm::dvec3 away = p - foot->point;
  const double distance = glm::length(away);
  if (distance <= tolerance::on_surface)
    return {0, boundary.normal(*foot->patch, foot->point), *foot};
  const double sign = boundary.contains(p, *foot) ? -1 : 1;
  return {sign * distance, away * (sign / distance), *foot};
}

}  // namespace ifcsdf

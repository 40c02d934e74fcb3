#include "ifcsdf/placement.h"

#include "base/tolerances.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// The sine of an angle. Two axes that are nearer to parallel define no frame, and are refused.
constexpr double degenerate_axes_sine = 1e-12;

}  // namespace

Placement Placement::from_axes(glm::dvec3 origin, glm::dvec3 axis, glm::dvec3 reference) {
  const glm::dvec3 z = glm::normalize(axis);
  const glm::dvec3 across = glm::cross(z, glm::normalize(reference));
  if (!is_finite(origin)) throw Error{"a placement's origin is not finite"};
  if (!(glm::length(across) > degenerate_axes_sine))
    throw Error{"a placement's axes are zero or parallel"};
  const glm::dvec3 x = glm::normalize(glm::cross(across, z));
  return {origin, {x, glm::cross(z, x), z}};
}

Placement Placement::from_axis(glm::dvec3 origin, glm::dvec3 axis) {
  const bool along_x = std::hypot(axis.y, axis.z) <= tolerance::parallel_sine * std::abs(axis.x);
  return from_axes(origin, axis, along_x ? glm::dvec3{0, 1, 0} : glm::dvec3{1, 0, 0});
}

Placement Placement::in_plane(glm::dvec2 origin, glm::dvec2 reference) {
  return from_axes({origin, 0}, {0, 0, 1}, {reference, 0});
}

}  // namespace ifcsdf

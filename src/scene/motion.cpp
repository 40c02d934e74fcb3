#include "scene/motion.h"

#include <glm/matrix.hpp>

#include "geometry/affine.h"
#include "ifcsdf/error.h"
#include "scene/material_layers.h"
#include "scene/usable_range.h"

namespace ifcsdf {
namespace {

/// A share of a length. A rotation that is written with four decimals keeps lengths to this.
constexpr double rounded_rotation_tolerance = 5e-4;

}  // namespace

Placement rigid_motion(const glm::dmat4& matrix, glm::dvec3 near) {
  const Affine map{.linear = glm::dmat3{matrix}, .origin = glm::dvec3{matrix[3]}};
  const glm::dmat4 rows = glm::transpose(matrix);
  if (rows[3] != glm::dvec4{0, 0, 0, 1} || !is_usable(map.origin) ||
      !(glm::determinant(map.linear) > 0) || !map.is_rigid(rounded_rotation_tolerance)) {
    throw Error{"the matrix must only turn and shift, and not scale, shear or mirror"};
  }
  const glm::dmat3 axes = Placement::from_axes({0, 0, 0}, map.linear[2], map.linear[0]).axes;
  return {map.origin + (map.linear - axes) * near, axes};
}

void move_element(Element& element, const Placement& motion) {
  element.solid = element.solid.placed(motion);
  if (!element.layers) return;
  MaterialLayers layers = *element.layers;
  layers.start = motion.to_world(layers.start);
  layers.direction = motion.axes * layers.direction;
  element.layers = std::make_shared<const MaterialLayers>(std::move(layers));
}

}  // namespace ifcsdf

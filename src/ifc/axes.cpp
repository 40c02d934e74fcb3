#include "ifc/axes.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/assert.h"
#include "base/tolerances.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

template <class Read>
glm::dvec3 read_triple(Attribute list, const Read& read) {
  glm::dvec3 result{0};
  int count = 0;
  for (const Attribute item : list) {
    if (count == 3) list.fail("has more than three coordinates");
    result[count++] = read(item);
  }
  if (count < 2) list.fail("has fewer than two coordinates");
  return result;
}

glm::dvec3 read_numbers(Attribute list) {
  return read_triple(list, [](Attribute item) { return item.number(); });
}

glm::dvec3 direction_or(Attribute reference, glm::dvec3 unset) {
  return reference ? read_direction(reference) : unset;
}

/// The schema's IfcFirstProjAxis: `reference` less its part along z. Exporters write references
/// along z for round things, where it does not matter, so those count as unset.
glm::dvec3 first_axis(glm::dvec3 z, Attribute reference) {
  const auto across = [&](glm::dvec3 v) { return v - glm::dot(v, z) * z; };
  glm::dvec3 x = across(direction_or(reference, {1, 0, 0}));
  if (glm::length(x) < tolerance::parallel_sine) x = across({1, 0, 0});
  if (glm::length(x) < tolerance::parallel_sine) x = across({0, 1, 0});
  return glm::normalize(across(glm::normalize(x)));
}

}  // namespace

glm::dvec3 read_coordinates(Attribute list) {
  return read_triple(list, [](Attribute item) { return item.length(); });
}

glm::dvec3 read_point(Attribute reference) {
  return read_coordinates(reference.entity(IfcCartesianPoint)[0]);
}

std::vector<glm::dvec3> read_points(Entity list) {
  std::vector<glm::dvec3> points;
  for (const Attribute item : list[0]) points.push_back(read_coordinates(item));
  return points;
}

glm::dvec3 read_direction(Attribute reference) {
  const Entity direction = reference.entity(IfcDirection);
  const glm::dvec3 ratios = read_numbers(direction[0]);
  const double largest = std::max({std::abs(ratios.x), std::abs(ratios.y), std::abs(ratios.z)});
  if (largest == 0) direction.fail("it has no length");
  return glm::normalize(ratios / largest);
}

Placement read_axes(Attribute reference) {
  if (!reference) return {};
  const Entity axes = reference.entity(IfcPlacement);
  const bool flat = axes.is(IfcAxis2Placement2D);
  const glm::dvec3 z = flat ? glm::dvec3{0, 0, 1} : direction_or(axes[1], {0, 0, 1});
  const glm::dvec3 x = first_axis(z, axes[flat ? 1 : 2]);
  IFCSDF_ASSERT(is_unit(x) && std::abs(glm::dot(x, z)) < tolerance::parallel_sine);
  return {read_point(axes[0]), {x, glm::cross(z, x), z}};
}

glm::dmat4 read_operator(Attribute reference, double unit) {
  if (!reference) return glm::dmat4{1};
  const Entity op = reference.entity(IfcCartesianTransformationOperator);
  const bool flat = op.is(IfcCartesianTransformationOperator2D);
  const glm::dvec3 z = flat ? glm::dvec3{0, 0, 1} : direction_or(op[4], {0, 0, 1});
  glm::dvec3 x = first_axis(z, op[0]);
  if (flat && !op[0] && op[1]) x = glm::cross(first_axis(z, op[1]), z);
  // Axis2 only says which way y points, and so whether the operator mirrors.
  glm::dvec3 y = glm::cross(z, x);
  if (glm::dot(y, direction_or(op[1], flat ? y : glm::dvec3{0, 1, 0})) <
      -tolerance::parallel_sine) {
    y = -y;
  }

  glm::dvec3 scale{op[3].number_or(1)};
  scale.y = op[flat ? 4 : 5].number_or(scale.x);
  scale.z = flat ? 1 : op[6].number_or(scale.x);
  for (int k = 0; k < 3; ++k) {
    if (!(std::abs(scale[k]) >= limits::min_scale && std::abs(scale[k]) <= limits::max_scale)) {
      op.fail("a scale is not within the limits of 1e-9 and 1e9");
    }
  }
  glm::dmat4 matrix{glm::dmat3{x * scale.x, y * scale.y, z * scale.z}};
  matrix[3] = {read_point(op[2]) * (unit / op.document().units.length), 1};
  return matrix;
}

}  // namespace ifcsdf::ifc

#pragma once

#include <glm/vec3.hpp>

namespace ifcsdf {

struct Plane {
  glm::dvec3 point;
  glm::dvec3 normal;
};

}  // namespace ifcsdf

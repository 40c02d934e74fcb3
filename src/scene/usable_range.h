// Which points a scene can answer for.
#pragma once

#include <cmath>
#include <glm/vec3.hpp>

namespace ifcsdf {

/// The sizes of a point's coordinates must sum to less, so that their squares are finite floats.
inline constexpr double usable_range = 1e15;

[[nodiscard]] inline bool is_usable(glm::dvec3 p) {
  return std::abs(p.x) + std::abs(p.y) + std::abs(p.z) < usable_range;
}

}  // namespace ifcsdf

#pragma once

#include <cmath>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <numbers>

namespace ifcsdf {

inline constexpr double pi = std::numbers::pi;
inline constexpr double full_turn = 2 * pi;

[[nodiscard]] inline double square(double x) { return x * x; }
[[nodiscard]] inline double wedge(glm::dvec2 a, glm::dvec2 b) { return a.x * b.y - a.y * b.x; }
[[nodiscard]] inline glm::dvec2 left_of(glm::dvec2 v) { return {-v.y, v.x}; }
[[nodiscard]] inline glm::dvec2 at_angle(double angle) {
  return {std::cos(angle), std::sin(angle)};
}
[[nodiscard]] inline bool is_finite(glm::dvec3 v) { return std::isfinite(v.x + v.y + v.z); }

}  // namespace ifcsdf

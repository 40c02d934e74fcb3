// Constants and one-line helpers for angles and for vectors in the plane.
#pragma once

#include <cmath>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <numbers>

namespace ifcsdf {

inline constexpr double pi = std::numbers::pi;
inline constexpr double full_turn = 2 * pi;

[[nodiscard]] inline double square(double x) { return x * x; }

/// The greatest of 1, 2 and 5 times a power of ten that does not exceed `x`.
[[nodiscard]] inline double round_figure(double x) {
  constexpr double decade_rounding = 1e-9;  // So that a power of ten stays one.
  const double power = std::pow(10.0, std::floor(std::log10(x) + decade_rounding));
  return power * (x >= 5 * power ? 5 : x >= 2 * power ? 2 : 1);
}

/// The 2D cross product. It is positive if `b` points to the left of `a`.
[[nodiscard]] inline double wedge(glm::dvec2 a, glm::dvec2 b) { return a.x * b.y - a.y * b.x; }

/// `v` turned counter-clockwise by a right angle.
[[nodiscard]] inline glm::dvec2 left_of(glm::dvec2 v) { return {-v.y, v.x}; }

/// The unit vector at that angle from the x axis.
[[nodiscard]] inline glm::dvec2 at_angle(double angle) {
  return {std::cos(angle), std::sin(angle)};
}

/// False also if the coordinates are so large that their sum overflows.
[[nodiscard]] inline bool is_finite(glm::dvec3 v) { return std::isfinite(v.x + v.y + v.z); }

}  // namespace ifcsdf

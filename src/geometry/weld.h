// Merges points that are within a tolerance of each other.
#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

namespace ifcsdf {

/// For each of the `points` that `used` names, its index in `welded`, which gains one point for
/// each cluster. No point moves by more than `tolerance`.
[[nodiscard]] std::vector<std::uint32_t> weld(std::span<const glm::dvec3> points,
                                              std::span<const std::uint32_t> used, double tolerance,
                                              std::vector<glm::dvec3>& welded);

}  // namespace ifcsdf

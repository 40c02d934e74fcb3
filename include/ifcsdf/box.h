#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <limits>

namespace ifcsdf {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// An axis-aligned box, empty until something is added.
struct Box {
  glm::dvec3 min{infinity};
  glm::dvec3 max{-infinity};

  [[nodiscard]] bool empty() const { return !(min.x <= max.x && min.y <= max.y && min.z <= max.z); }
  [[nodiscard]] glm::dvec3 centre() const { return (min + max) / 2.0; }
  [[nodiscard]] glm::dvec3 size() const { return max - min; }
  [[nodiscard]] Box padded(double margin) const { return {min - margin, max + margin}; }

  [[nodiscard]] bool contains(glm::dvec3 p) const { return overlaps({p, p}); }

  /// Boxes that only touch overlap too.
  [[nodiscard]] bool overlaps(const Box& other) const {
    return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y &&
           other.min.y <= max.y && min.z <= other.max.z && other.min.z <= max.z;
  }

  void add(glm::dvec3 p) { add(Box{p, p}); }

  void add(const Box& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }
};

}  // namespace ifcsdf

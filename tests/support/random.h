#pragma once

#include <cstdlib>
#include <random>

#include "ifcsdf/placement.h"

namespace ifcsdf::test {

/// How many random solids of each kind to try. Set IFCSDF_TREES for a longer search.
inline int tree_count() {
  const char* given = std::getenv("IFCSDF_TREES");
  return given != nullptr ? std::atoi(given) : 40;
}

/// Seeded draws that are the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_{seed} {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }
  int below(int count) { return static_cast<int>(engine_() % count); }

  glm::dvec3 point(const Box& box) {
    return {between(box.min.x, box.max.x), between(box.min.y, box.max.y),
            between(box.min.z, box.max.z)};
  }

  glm::dvec3 point(double reach) { return point({glm::dvec3{-reach}, glm::dvec3{reach}}); }

  glm::dvec3 in_ball() {
    for (;;) {
      if (const glm::dvec3 p = point(1); glm::length(p) < 1 && glm::length(p) > 1e-3) return p;
    }
  }

  glm::dvec3 direction() { return glm::normalize(in_ball()); }

  Placement placement(double reach) {
    const glm::dvec3 origin = point(reach);
    const glm::dvec3 axis = direction();
    return Placement::from_axes(origin, axis, direction());
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace ifcsdf::test

// Structure-of-arrays storage for the vector kernels: one array for each coordinate, so that a
// vector register loads the same coordinate of neighbouring points or rays, one in each lane.
#pragma once

#include <array>
#include <glm/vec3.hpp>

namespace ifcsdf {

/// The most points in a tile, or rays in a packet.
inline constexpr int lane_capacity = 64;

/// Fewer points or rays than this are answered one by one.
inline constexpr int min_lane_count = 4;

template <class Number>
struct alignas(64) LaneArray : std::array<Number, lane_capacity> {};

/// Three coordinates for each lane.
struct LaneVectors {
  LaneArray<double> x;
  LaneArray<double> y;
  LaneArray<double> z;

  [[nodiscard]] glm::dvec3 operator[](int lane) const { return {x[lane], y[lane], z[lane]}; }

  void set(int lane, glm::dvec3 v) {
    x[lane] = v.x;
    y[lane] = v.y;
    z[lane] = v.z;
  }
};

}  // namespace ifcsdf

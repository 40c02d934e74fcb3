// What the kernels for rays take and give. Coordinates are measured from the index's origin.
#pragma once

#include "base/lane_arrays.h"
#include "ifcsdf/scene.h"
#include "scene/index/instance.h"

namespace ifcsdf {

struct FlatBvh;

/// In metres. A level must be less, as the size of a solid must.
inline constexpr double max_level = 1e9;

/// Where a ray crosses a boundary.
struct Crossing {
  double distance = infinity;
  std::int32_t instance = no_instance;
  std::int32_t patch = no_patch;
  glm::dvec3 normal{0};  ///< Outward, or as a sheet's corners turn.
  glm::dvec2 uv{0};
};

/// Rays, with directions of unit length, and their first crossings.
struct RayPacket {
  int count = 0;
  LaneVectors origins;
  LaneVectors directions;
  LaneArray<double> near;  ///< A ray whose range is empty is idle.
  LaneArray<double> far;
  LaneArray<double> distance;  ///< Infinite for a miss.
  LaneArray<std::int32_t> instance;
  LaneArray<std::int32_t> patch;
  LaneVectors normals;  ///< Of the crossings, at level 0 and unless any hit will do.
  LaneArray<double> s;  ///< With t, their texture coordinates if the query asks, and else zero.
  LaneArray<double> t;
  LaneArray<double> steps;  ///< If the query counts them, the marcher adds to these.

  [[nodiscard]] bool is_idle(int lane) const { return far[lane] < near[lane]; }
  [[nodiscard]] Ray ray(int lane) const { return {origins[lane], directions[lane]}; }
  [[nodiscard]] Crossing crossing(int lane) const {
    return {distance[lane], instance[lane], patch[lane], normals[lane], {s[lane], t[lane]}};
  }

  void set(int lane, const Ray& ray, Interval range) {
    origins.set(lane, ray.origin);
    directions.set(lane, ray.direction);
    near[lane] = range.min;
    far[lane] = range.max;
    if (range.empty()) end(lane);
  }

  void end(int lane) {
    near[lane] = 0;
    far[lane] = -1;
  }
};

struct RayQuery {
  RayMethod method = RayMethod::exact;
  bool any_hit = false;  ///< Stop at some crossing, which need not be the first.
  bool opaque_only = false;
  bool texture_coordinates = false;

  /// For `march`: the rays meet the surface that lies this far outside each part, unless they start
  /// within it. There is no flat BVH for that.
  double level = 0;
  bool count_steps = false;

  /// For marched packets at level 0: at distance t, a solid thinner than x + y · t is hit as if it
  /// were that thick, at the ray's closest approach. So it shows as a line, where samples would
  /// fall through it.
  glm::dvec2 min_width{0};

  /// If given, it is traversed instead of the instances' and the boundaries' own indices. It must
  /// be the one for the method.
  const FlatBvh* flat = nullptr;
};

}  // namespace ifcsdf

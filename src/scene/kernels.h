#pragma once

#include "scene/index.h"

/// The vector kernels. Their coordinates are measured from the index's origin.
namespace ifcsdf {

/// The most points in a tile, or rays in a packet.
inline constexpr int lane_capacity = 64;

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

inline constexpr std::int32_t no_instance = -1;

/// Finite points that lie together, and their answers.
struct PointTile {
  int count = 0;
  LaneVectors points;
  LaneArray<double> distance;  ///< Infinite if past the query's limit.
  LaneArray<std::int32_t> instance;

  /// Memory that the caller will touch next. The kernel fetches a little of it at each step, which
  /// hides a wait that would otherwise be as long as its own work.
  std::span<const void* const> needed_soon;
};

struct DistanceQuery {
  enum class Kind : std::uint8_t {
    signed_distance,
    containment,  ///< The distance says no more than whether it is negative.
    clearance,    ///< Unsigned, to opaque surfaces alone.
  };

  Kind kind = Kind::signed_distance;
  double max_distance = infinity;
};

/// Rays that run together, with directions of unit length, and their first crossings.
struct RayPacket {
  int count = 0;
  LaneVectors origins;
  LaneVectors directions;
  LaneArray<double> near;  ///< A ray whose range is empty is idle.
  LaneArray<double> far;
  LaneArray<double> distance;  ///< Infinite for a miss.
  LaneArray<std::int32_t> instance;
  LaneArray<std::int32_t> patch;

  void set(int lane, const Ray& ray, Interval range) {
    origins.set(lane, ray.origin);
    directions.set(lane, ray.direction);
    near[lane] = range.empty() ? 0 : range.min;
    far[lane] = range.empty() ? -1 : range.max;
  }
};

struct RayQuery {
  RayMethod method = RayMethod::exact;
  bool any_hit = false;  ///< Stop at some crossing, which need not be the first.
  bool opaque_only = false;

  /// For packets: at distance t, a solid thinner than x + y · t is hit as if it were that thick, at
  /// the ray's closest approach. So it shows as a line, where samples would fall through it.
  glm::dvec2 least_width{0};
};

struct Crossing {
  double distance = infinity;
  std::int32_t instance = no_instance;
  std::int32_t patch = 0;
};

/// The kernels of one instruction set. They may overwrite the inputs of lanes past `count`.
struct Kernels {
  void (*measure)(const SceneIndex&, PointTile&, const DistanceQuery&);
  void (*trace_packet)(const SceneIndex&, RayPacket&, const RayQuery&);
  Crossing (*trace_ray)(const SceneIndex&, const Ray&, Interval, const RayQuery&);

  /// Adds every patch that the ray meets, in no order.
  void (*add_crossings)(const SceneIndex&, const Ray&, Interval, RayMethod, std::vector<Crossing>&);

  /// Those for the best instruction set that this machine has.
  [[nodiscard]] static const Kernels& best();
};

}  // namespace ifcsdf

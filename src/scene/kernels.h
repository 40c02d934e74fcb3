#pragma once

#include "scene/index.h"

/// The vector kernels. Their coordinates are measured from the index's origin.
namespace ifcsdf {

/// The most points in a tile, or rays in a packet.
inline constexpr int lane_capacity = 64;

/// Fewer points or rays than this are answered one by one.
inline constexpr int worth_lanes = 4;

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

/// The sizes of a point's coordinates must sum to less, so that their squares are finite floats.
inline constexpr double usable_range = 1e15;

[[nodiscard]] inline bool is_usable(glm::dvec3 p) {
  return std::abs(p.x) + std::abs(p.y) + std::abs(p.z) < usable_range;
}

/// Finite points that lie together, and their answers.
struct PointTile {
  int count = 0;
  LaneVectors points;
  LaneArray<double> distance;  ///< Infinite if past the query's limit.
  LaneArray<std::int32_t> instance;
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

struct Crossing {
  double distance = infinity;
  std::int32_t instance = no_instance;
  std::int32_t patch = 0;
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

  [[nodiscard]] bool is_idle(int lane) const { return far[lane] < near[lane]; }
  [[nodiscard]] Ray ray(int lane) const { return {origins[lane], directions[lane]}; }
  [[nodiscard]] Crossing crossing(int lane) const {
    return {distance[lane], instance[lane], patch[lane]};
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

  /// For packets: at distance t, a solid thinner than x + y · t is hit as if it were that thick, at
  /// the ray's closest approach. So it shows as a line, where samples would fall through it.
  glm::dvec2 least_width{0};

  /// If given, it is walked instead of the instances' and the boundaries' own indices.
  const FlatIndex* flat = nullptr;
};

/// The kernels of one instruction set. They may overwrite the inputs of lanes past `count`.
struct Kernels {
  void (*measure)(const SceneIndex&, PointTile&, const DistanceQuery&);

  /// Measures origins from the index's and gives directions unit length. False if some ray is too
  /// near to zero or infinity for that, which leaves the packet's rays undefined.
  bool (*normalise)(const SceneIndex&, RayPacket&);

  /// Rays that do not run together walk the index apart, unless the query has a least width.
  void (*trace_packet)(const SceneIndex&, RayPacket&, const RayQuery&);

  /// Adds every patch that the ray meets, in no order.
  void (*add_crossings)(const SceneIndex&, const Ray&, Interval, RayMethod, std::vector<Crossing>&);

  /// Those for the best instruction set that this machine has.
  [[nodiscard]] static const Kernels& best();
};

}  // namespace ifcsdf

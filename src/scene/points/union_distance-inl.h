// The kernel for points, in a plain scene or a fused one.
//
// Outside all solids, the distance to their union is the least distance to any. So the solids are
// searched first, which also gives the sign. Only the points inside one, or near enough to be in a
// filled gap, then search the exposed surface.
#if defined(IFCSDF_SCENE_POINTS_UNION_DISTANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_UNION_DISTANCE_INL_H
#undef IFCSDF_SCENE_POINTS_UNION_DISTANCE_INL_H
#else
#define IFCSDF_SCENE_POINTS_UNION_DISTANCE_INL_H
#endif

#include "scene/points/scene_distance-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// In metres. No point in a filled gap is farther from the solids, even where two gaps cross.
inline constexpr double gap_reach = tolerance::filled_gap / std::numbers::sqrt2;

inline HWY_NOINLINE void measure_union(const SceneIndex& index, PointTile& tile,
                                       const DistanceQuery& query) {
  using Kind = DistanceQuery::Kind;
  IFCSDF_EXPECT(query.kind != Kind::clearance);
  measure_instances(index.unfused(), tile,
                    {Kind::nearest, std::max(query.max_distance, gap_reach)});

  PointTile inner;
  LaneArray<int> lanes;
  for (int lane = 0; lane < tile.count; ++lane) {
    tile.instance[lane] = std::max(2 * tile.instance[lane], no_instance);
    const double distance = tile.distance[lane];
    if (distance > gap_reach || (distance < 0 && query.kind == Kind::containment)) continue;
    // The ball of the distance holds no surface at all, so an exposed foot is the nearest.
    if (distance < 0 && !index.instances[tile.instance[lane]].may_hide(tile.patch[lane])) continue;
    lanes[inner.count] = lane;
    inner.distance[inner.count] = distance;
    inner.instance[inner.count] = tile.instance[lane];
    inner.points.set(inner.count++, tile.points[lane]);
  }
  if (inner.count == 0) return;
  pad(inner.distance, inner.count);
  std::fill(inner.instance.begin() + inner.count, inner.instance.end(), no_instance);
  measure_instances(index, inner,
                    {query.kind == Kind::nearest ? Kind::nearest : Kind::signed_distance});
  for (int i = 0; i < inner.count; ++i) {
    const int lane = lanes[i];
    const double to_solids = tile.distance[lane];
    const double to_exposed = inner.distance[i];
    // A point outside the solids is in a gap if the nearest of their faces is not exposed.
    const bool inside = to_solids < 0 || to_exposed > tie_limit(to_solids);
    if (inside && inner.instance[i] != no_instance) {
      tile.distance[lane] = -to_exposed;
      tile.instance[lane] = inner.instance[i];
      tile.patch[lane] = inner.patch[i];
    } else if (to_solids > query.max_distance) {
      tile.distance[lane] = infinity;
      tile.instance[lane] = no_instance;
    }
  }
}

inline void measure(const SceneIndex& index, PointTile& tile, const DistanceQuery& query) {
  index.is_fused() ? measure_union(index, tile, query) : measure_instances(index, tile, query);
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// Takes points from the caller's memory into lanes: for their Morton keys, and for a tile.
#if defined(IFCSDF_SCENE_POINTS_TILE_INPUT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_TILE_INPUT_INL_H
#undef IFCSDF_SCENE_POINTS_TILE_INPUT_INL_H
#else
#define IFCSDF_SCENE_POINTS_TILE_INPUT_INL_H
#endif

#include "base/lanes-inl.h"
#include "ifcsdf/vectors.h"
#include "scene/points/morton_curve.h"
#include "scene/points/point_tile.h"
#include "scene/usable_range.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// The numbers of the points' cells along an axis.
HWY_INLINE void find_cells(const MortonCurve::Axis& axis, const LaneArray<double>& coordinates,
                           int count, LaneArray<std::int32_t>& cells) {
  for (int first = 0; first < count; first += lane_count<Lanes>) {
    const Lanes scaled = (load<Lanes>(&coordinates[first]) - axis.origin) * axis.scale;
    store(select(scaled > 0.0, min(scaled, axis.last_cell), 0.0), &cells[first]);
  }
}

inline void find_keys(const MortonCurve& curve, Vectors points, std::uint32_t* keys) {
  const hn::CappedTag<std::uint32_t, 16> tag;
  const hn::RebindToSigned<decltype(tag)> signed_tag;
  LaneVectors block;
  std::array<LaneArray<std::int32_t>, 3> cells{};
  for (std::size_t start = 0; start < points.size(); start += lane_capacity) {
    const auto count =
        static_cast<int>(std::min<std::size_t>(points.size() - start, lane_capacity));
    for (int lane = 0; lane < count; ++lane) block.set(lane, points[start + lane]);
    pad(block, count);
    find_cells(curve.axes[0], block.x, count, cells[0]);
    find_cells(curve.axes[1], block.y, count, cells[1]);
    find_cells(curve.axes[2], block.z, count, cells[2]);
    for (int first = 0; first < count; first += static_cast<int>(hn::MaxLanes(tag))) {
      auto key = hn::Zero(tag);
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        auto spread = hn::BitCast(tag, hn::Load(signed_tag, &cells[axis][first]));
#pragma GCC unroll 5
        for (int i = MortonCurve::shifts - 1; i >= 0; --i) {
          const auto arrivals = hn::Set(tag, curve.axes[axis].arrivals[i]);
          spread =
              hn::OrAnd(hn::AndNot(arrivals, spread), arrivals, hn::ShiftLeftSame(spread, 1 << i));
        }
        key = hn::OrAnd(key, spread, hn::Set(tag, curve.axes[axis].places));
      }
      hn::StoreU(key, tag, keys + start + first);
    }
  }
}

inline void begin_tile(PointTile& tile, glm::dvec3 origin, double reach) {
  IFCSDF_EXPECT(tile.count > 0 && is_usable(tile.points[0]));
  pad(tile.points, tile.count);
  const glm::dvec3 start = tile.points[0];
  for (int first = 0; first < tile.count; first += lane_count<Lanes>) {
    const auto p = Vec3<Lanes>::from(tile.points, first);
    const Vec3<Lanes> away = p - start;
    const Bits apart = bits(!(abs(p.x) + abs(p.y) + abs(p.z) < usable_range &&
                              max(max(abs(away.x), abs(away.y)), abs(away.z)) <= reach));
    (p - origin).write(tile.points, first);
    if (apart != 0) tile.count = first + *SetBits{apart};
  }
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

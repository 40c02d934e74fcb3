// Culls a BVH node's child boxes against one point, or a tile of points: see traversal-inl.h.
//
// Each point has a squared search radius, within which something may still change its answer, or
// a negative number once it is done. A tile is culled twice: all eight children against the box of
// the tile, and then each child that is left against every point. Keys are squared distances from
// the tile's centre.
#if defined(IFCSDF_SCENE_POINTS_POINT_CULLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_POINT_CULLER_INL_H
#undef IFCSDF_SCENE_POINTS_POINT_CULLER_INL_H
#else
#define IFCSDF_SCENE_POINTS_POINT_CULLER_INL_H
#endif

#include "scene/index/traversal-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// Shares of a box's size and of a squared distance, each several times a float's rounding. A test
/// in floats is widened by them.
inline constexpr double float_extent_margin = 1e-6;
inline constexpr float float_square_margin = 1e-5F;

/// In metres. No search radius is much greater, so that its square is a finite float.
inline constexpr double max_search_radius = 1e18;

/// For a test in floats.
template <class Real>
HWY_INLINE Real rounded_up(Real radius2) {
  return radius2 * (1 + tolerance::float_limit);
}

/// How far a coordinate lies outside the child boxes.
HWY_INLINE Floats gap_along(const Bvh::Node& node, int axis, int first, Floats x) {
  return hn::Max(hn::Max(hn::Sub(planes_of(node, axis, first), x), hn::Zero(FloatTag{})),
                 hn::Sub(x, planes_of(node, axis + 3, first)));
}

template <class Real>
class PointCuller;

template <>
class PointCuller<double> {
 public:
  HWY_INLINE explicit PointCuller(const CentredBox& extent)
      : point_{floats(extent.centre.x), floats(extent.centre.y), floats(extent.centre.z)} {}

  HWY_INLINE static void set_point(int /*v*/, const Vec3<double>& /*p*/) {}
  HWY_INLINE void set_radius2(int /*v*/, double radius2) {
    max_key = max_key_for(static_cast<float>(rounded_up(radius2)));
  }
  HWY_INLINE static void update() {}

  [[nodiscard]] HWY_INLINE Keys child_keys(const Bvh::Node& node, int first) const {
    const Floats x = gap_along(node, 0, first, point_[0]);
    const Floats y = gap_along(node, 1, first, point_[1]);
    const Floats z = gap_along(node, 2, first, point_[2]);
    return keys_of(hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z))));
  }

  [[nodiscard]] HWY_INLINE static Bits active_vectors(ChildBox /*child_box*/) { return 1; }

  std::int32_t max_key = -1;

 private:
  Floats point_[3];
};

template <>
class PointCuller<Lanes> {
 public:
  HWY_INLINE explicit PointCuller(const CentredBox& extent)
      : centre_{extent.centre},
        half_{extent.half * (1 + float_extent_margin)},
        radius_{glm::length(half_)} {}

  HWY_INLINE void set_point(int v, const Vec3<Lanes>& p) {
    points_[0].set(v, p.x);
    points_[1].set(v, p.y);
    points_[2].set(v, p.z);
  }

  /// It takes full effect at the next `update`.
  HWY_INLINE void set_radius2(int v, Lanes radius2) { radius2_.set(v, rounded_up(radius2)); }

  HWY_INLINE void update() {
    widest_ = radius2_.reduce_max();
    max_key = widest_ < 0
                  ? -1
                  : max_key_for((1 + float_square_margin) * squared(std::sqrt(widest_) + radius_));
  }

  [[nodiscard]] HWY_INLINE Keys child_keys(const Bvh::Node& node, int first) const {
    Floats from_centre = hn::Zero(FloatTag{});
    Floats from_box = from_centre;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const Floats gap = gap_along(node, axis, first, hn::Set(FloatTag{}, centre_[axis]));
      const Floats beyond =
          hn::Max(hn::Sub(gap, hn::Set(FloatTag{}, half_[axis])), hn::Zero(FloatTag{}));
      from_centre = hn::MulAdd(gap, gap, from_centre);
      from_box = hn::MulAdd(beyond, beyond, from_box);
    }
    return hn::IfThenElse(hn::RebindMask(KeyTag{}, hn::Le(from_box, hn::Set(FloatTag{}, widest_))),
                          keys_of(from_centre), hn::Set(KeyTag{}, no_key));
  }

  [[nodiscard]] HWY_INLINE Bits active_vectors(ChildBox child_box) const {
    return vectors_where([&](int first) IFCSDF_LAMBDA {
      Wide sum = hn::Zero(WideTag{});
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const Wide x = points_[axis].from(first);
        const Wide gap = hn::Sub(x, hn::Min(hn::Max(x, hn::Set(WideTag{}, child_box.plane(axis))),
                                            hn::Set(WideTag{}, child_box.plane(axis + 3))));
        sum = hn::MulAdd(gap, gap, sum);
      }
      return hn::Le(sum, radius2_.from(first));
    });
  }

  std::int32_t max_key = -1;

 private:
  glm::vec3 centre_;
  glm::vec3 half_;
  float radius_;
  float widest_ = -1;

  FloatLanes points_[3];
  FloatLanes radius2_{-1};
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

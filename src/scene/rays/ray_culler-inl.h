// Culls a BVH node's child boxes against one ray, or a packet: see traversal-inl.h. Keys are the
// distances at which the boxes are entered.
//
// One ray is tested against the eight boxes across the lanes. A packet is culled twice: all eight
// children against its frustum, by interval arithmetic (Wald, Boulos and Shirley, "Ray Tracing
// Deformable Scenes Using Dynamic Bounding Volume Hierarchies", 2007), and then each child that is
// left against every ray.
#if defined(IFCSDF_SCENE_RAYS_RAY_CULLER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_RAY_CULLER_INL_H
#undef IFCSDF_SCENE_RAYS_RAY_CULLER_INL_H
#else
#define IFCSDF_SCENE_RAYS_RAY_CULLER_INL_H
#endif

#include "base/tolerances.h"
#include "geometry/rays-inl.h"
#include "scene/index/instance.h"
#include "scene/index/traversal-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A share of a coordinate, several times a float's rounding. A test in floats is widened by it.
inline constexpr double float_coordinate_margin = 5e-7;

/// Covers the rounding of a ray that starts this far from a Bvh's origin, and whatever of its span
/// lies before t = 0.
template <class Real>
HWY_INLINE Real float_margin(const Vec3<Real>& origin, Real near) {
  return float_coordinate_margin * (abs(origin.x) + abs(origin.y) + abs(origin.z)) +
         positive_part(-near);
}

/// The ends of a span, rounded outward. A span that is done with ends before it starts.
template <class Real>
HWY_INLINE Real float_start(Real near) {
  return min(positive_part(near), 1e30) * (1 - tolerance::float_limit);
}

template <class Real>
HWY_INLINE Real float_end(Real far) {
  return select(far > -infinity, float_limit(positive_part(far)), -1.0);
}

/// `enter` must not be negative.
HWY_INLINE Keys keys_where_hit(Keys enter, Keys leave) {
  return hn::IfThenElse(hn::Gt(enter, leave), hn::Set(KeyTag{}, no_key), enter);
}

/// For the slabs of the three axes.
HWY_INLINE Keys keys_where_hit(const Keys* enter, const Keys* leave, Keys near) {
  return keys_where_hit(hn::Max(hn::Max(enter[0], enter[1]), hn::Max(enter[2], near)),
                        hn::Min(hn::Min(leave[0], leave[1]), leave[2]));
}

/// All rays from a box of origins along a box of directions.
struct Beam {
  CentredBox origins;
  CentredBox directions;

  [[nodiscard]] HWY_INLINE Beam in(const Instance& instance) const {
    return {origins.transformed(instance.to_local, instance.origin),
            directions.transformed(instance.to_local)};
  }
};

/// Each of a box's six planes bounds t from below or from above, by the ray of a beam that is
/// slowest to pass it.
class Frustum {
 public:
  /// Each box is widened by `margin`.
  HWY_INLINE Frustum(const Beam& beam, double margin) {
    const glm::dvec3 farthest = glm::abs(beam.origins.centre) + beam.origins.half;
    margin += float_margin<double>({farthest.x, farthest.y, farthest.z}, 0);
#pragma GCC unroll 6
    for (int row = 0; row < 6; ++row) {
      const int axis = row % 3;
      const double outward = row < 3 ? 1 : -1;
      const double origin =
          beam.origins.centre[axis] + outward * (beam.origins.half[axis] + margin);
      const double inverse =
          1 / nonzero(beam.directions.centre[axis] + outward * beam.directions.half[axis]);
      const bool from_below = outward * inverse > 0;
      bounds_[row] = {static_cast<float>(inverse), static_cast<float>(-origin * inverse),
                      from_below ? -1 : 0};
    }
  }

  [[nodiscard]] HWY_INLINE Keys child_keys(const Bvh::Node& node, int first) const {
    Keys enter = hn::Zero(KeyTag{});
    Keys leave = hn::Set(KeyTag{}, no_key);
#pragma GCC unroll 6
    for (int row = 0; row < 6; ++row) {
      const Bound& bound = bounds_[row];
      const Keys t =
          keys_of(hn::MulAdd(planes_of(node, row, first), hn::Set(FloatTag{}, bound.slope),
                             hn::Set(FloatTag{}, bound.offset)));
      const Keys from_below = hn::Set(KeyTag{}, bound.from_below);
      enter = hn::Max(enter, hn::And(t, from_below));
      leave = hn::Min(leave, hn::IfVecThenElse(from_below, hn::Set(KeyTag{}, no_key), t));
    }
    const auto unused = hn::Gt(planes_of(node, 0, first), planes_of(node, 3, first));
    return keys_where_hit(enter, hn::Or(leave, keys_of(hn::VecFromMask(FloatTag{}, unused))));
  }

  [[nodiscard]] HWY_INLINE bool hits_any_of(const Bvh::Node& node) const {
    const ChildQueue met{[&](int first) IFCSDF_LAMBDA { return child_keys(node, first); }};
    return met.has_key_up_to(max_key_for(1e36F));
  }

 private:
  struct Bound {
    float slope;
    float offset;
    std::int32_t from_below;  ///< All ones, or zero.
  };

  std::array<Bound, 6> bounds_;
};

/// A ray is at a box's plane p when t is p · slope + offset. The two offsets move the low and the
/// high planes outward by a margin.
template <class Tag>
struct Slab {
  hn::Vec<Tag> slope;
  hn::Vec<Tag> low_offset;
  hn::Vec<Tag> high_offset;

  [[nodiscard]] HWY_INLINE static Slab of(hn::Vec<Tag> origin, hn::Vec<Tag> direction,
                                          hn::Vec<Tag> margin) {
    const auto size =
        hn::Max(hn::Abs(direction), hn::Set(Tag{}, static_cast<float>(tolerance::tiny_divisor)));
    const auto slope = hn::Div(hn::Set(Tag{}, 1.0F), hn::CopySignToAbs(size, direction));
    return {slope, hn::Mul(hn::Neg(hn::Add(origin, margin)), slope),
            hn::Mul(hn::Sub(margin, origin), slope)};
  }
};

template <class Real>
class RayCuller;

template <>
class RayCuller<Lanes> {
 public:
  /// Each box is widened by `margin`. It holds no rays until they are added and prepared.
  HWY_INLINE RayCuller(const Frustum& frustum, double margin)
      : frustum_{frustum}, margin_{margin} {}

  HWY_INLINE void add(int v, const Rays<Lanes>& rays, Span<Lanes> span) {
    // Until `prepare`, the slabs hold origins and directions.
    low_offset_[0].set(v, rays.origin.x);
    low_offset_[1].set(v, rays.origin.y);
    low_offset_[2].set(v, rays.origin.z);
    slope_[0].set(v, rays.direction.x);
    slope_[1].set(v, rays.direction.y);
    slope_[2].set(v, rays.direction.z);
    margins_.set(v, float_margin(rays.origin, span.near) + margin_);
    near_.set(v, float_start(span.near));
    set_far(v, span.far);
  }

  HWY_INLINE void prepare() {
    for (int first = 0; first < lane_capacity; first += wide_lanes) {
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const auto slab = Slab<WideTag>::of(low_offset_[axis].from(first), slope_[axis].from(first),
                                            margins_.from(first));
        slope_[axis].put(first, slab.slope);
        low_offset_[axis].put(first, slab.low_offset);
        high_offset_[axis].put(first, slab.high_offset);
      }
    }
    update();
  }

  /// It takes full effect at the next `update`.
  HWY_INLINE void set_far(int v, Lanes far) { far_.set(v, float_end(far)); }
  HWY_INLINE void update() { max_key = max_key_for(far_.reduce_max()); }

  [[nodiscard]] HWY_INLINE Keys child_keys(const Bvh::Node& node, int first) const {
    return frustum_.child_keys(node, first);
  }

  [[nodiscard]] HWY_INLINE Bits active_vectors(ChildBox child_box) const {
    return vectors_where([&](int first) IFCSDF_LAMBDA {
      Wide enter = near_.from(first);
      Wide leave = far_.from(first);
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const Wide slope = slope_[axis].from(first);
        const Wide low = hn::MulAdd(hn::Set(WideTag{}, child_box.plane(axis)), slope,
                                    low_offset_[axis].from(first));
        const Wide high = hn::MulAdd(hn::Set(WideTag{}, child_box.plane(axis + 3)), slope,
                                     high_offset_[axis].from(first));
        enter = hn::Max(enter, hn::Min(low, high));
        leave = hn::Min(leave, hn::Max(low, high));
      }
      return hn::Le(enter, leave);
    });
  }

  std::int32_t max_key = -1;

 private:
  friend class InterleavedCuller;

  const Frustum& frustum_;
  double margin_;
  FloatLanes slope_[3];
  FloatLanes low_offset_[3];
  FloatLanes high_offset_[3];
  FloatLanes margins_;
  FloatLanes near_;
  FloatLanes far_{-1};
};

template <>
class RayCuller<double> {
 public:
  HWY_INLINE RayCuller(const Rays<double>& ray, Span<double> span, double padding)
      : near_{keys_of(floats(float_start(span.near)))} {
    const glm::dvec3 origin = ray.origin.lane(0);
    const glm::dvec3 direction = ray.direction.lane(0);
    const Floats margin = floats(float_margin(ray.origin, span.near) + padding);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      set_slab(axis, Slab<FloatTag>::of(floats(origin[axis]), floats(direction[axis]), margin),
               std::signbit(direction[axis]));
    }
    set_far(0, span.far);
  }

  HWY_INLINE void set_far(int /*v*/, double far) {
    max_key = max_key_for(static_cast<float>(float_end(far)));
  }
  HWY_INLINE static void update() {}

  [[nodiscard]] HWY_INLINE Keys child_keys(const Bvh::Node& node, int first) const {
    Keys enter[3];
    Keys leave[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      enter[axis] = keys_of(
          hn::MulAdd(planes_of(node, enter_row_[axis], first), slope_[axis], enter_offset_[axis]));
      leave[axis] = keys_of(
          hn::MulAdd(planes_of(node, leave_row_[axis], first), slope_[axis], leave_offset_[axis]));
    }
    return keys_where_hit(enter, leave, near_);
  }

  [[nodiscard]] HWY_INLINE static Bits active_vectors(ChildBox /*child_box*/) { return 1; }

  std::int32_t max_key = -1;

 private:
  HWY_INLINE void set_slab(int axis, const Slab<FloatTag>& slab, bool backward) {
    slope_[axis] = slab.slope;
    enter_offset_[axis] = hn::Min(slab.low_offset, slab.high_offset);
    leave_offset_[axis] = hn::Max(slab.low_offset, slab.high_offset);
    enter_row_[axis] = axis + 3 * static_cast<int>(backward);
    leave_row_[axis] = 2 * axis + 3 - enter_row_[axis];
  }

  Floats slope_[3];
  Floats enter_offset_[3];
  Floats leave_offset_[3];
  Keys near_;
  int enter_row_[3];
  int leave_row_[3];
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

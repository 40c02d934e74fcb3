// Which boxes of a Bvh are near enough to matter to one point, or to a tile. Each point has a
// reach: the squared distance within which it still wants to hear of something, or a negative
// number. Slots are ranked by their squared distance from the points' centre.

/// How far a coordinate lies outside the slots' boxes.
HWY_INLINE Floats gap_along(const Bvh::Node& node, int axis, int first, Floats x) {
  return hn::Max(hn::Max(hn::Sub(planes_of(node, axis, first), x), hn::Zero(FloatTag{})),
                 hn::Sub(x, planes_of(node, axis + 3, first)));
}

template <class Real>
class PointSieve;

template <>
class PointSieve<double> {
 public:
  HWY_INLINE explicit PointSieve(const Spread& spread)
      : point_{floats(spread.centre.x), floats(spread.centre.y), floats(spread.centre.z)} {}

  HWY_INLINE static void set_point(int /*v*/, const Vec3<double>& /*p*/) {}
  HWY_INLINE void set_reach(int /*v*/, double reach) {
    last = last_key(static_cast<float>(float_limit(reach)));
  }
  HWY_INLINE static void update() {}

  [[nodiscard]] HWY_INLINE Keys rank(const Bvh::Node& node, int first) const {
    const Floats x = gap_along(node, 0, first, point_[0]);
    const Floats y = gap_along(node, 1, first, point_[1]);
    const Floats z = gap_along(node, 2, first, point_[2]);
    return keys_of(hn::MulAdd(x, x, hn::MulAdd(y, y, hn::Mul(z, z))));
  }

  [[nodiscard]] HWY_INLINE static Bits narrow(Slot /*slot*/) { return 1; }

  std::int32_t last = -1;

 private:
  Floats point_[3];
};

template <>
class PointSieve<Lanes> {
 public:
  HWY_INLINE explicit PointSieve(const Spread& spread)
      : centre_{spread.centre}, half_{spread.half * (1 + 1e-6)}, radius_{glm::length(half_)} {}

  HWY_INLINE void set_point(int v, const Vec3<Lanes>& p) {
    points_[0].set(v, p.x);
    points_[1].set(v, p.y);
    points_[2].set(v, p.z);
  }

  /// It takes full effect at the next `update`.
  HWY_INLINE void set_reach(int v, Lanes reach) { reach_.set(v, float_limit(reach)); }

  HWY_INLINE void update() {
    widest_ = reach_.highest();
    last = widest_ < 0 ? -1 : last_key(1.00001F * squared(std::sqrt(widest_) + radius_));
  }

  [[nodiscard]] HWY_INLINE Keys rank(const Bvh::Node& node, int first) const {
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

  [[nodiscard]] HWY_INLINE Bits narrow(Slot slot) const {
    return vectors_where([&](int first) IFCSDF_LAMBDA {
      Wide sum = hn::Zero(WideTag{});
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const Wide x = points_[axis].from(first);
        const Wide gap = hn::Sub(x, hn::Min(hn::Max(x, hn::Set(WideTag{}, slot.plane(axis))),
                                            hn::Set(WideTag{}, slot.plane(axis + 3))));
        sum = hn::MulAdd(gap, gap, sum);
      }
      return hn::Le(sum, reach_.from(first));
    });
  }

  std::int32_t last = -1;

 private:
  glm::vec3 centre_;
  glm::vec3 half_;
  float radius_;
  float widest_ = -1;

  FloatLanes points_[3];
  FloatLanes reach_{-1};
};

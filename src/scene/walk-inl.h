// The walk through a Bvh, nearest child first, and the tests of a node's eight boxes at once.

using FloatTag = hn::CappedTag<float, Bvh::width>;
using Floats = hn::Vec<FloatTag>;
inline constexpr int float_lanes = static_cast<int>(hn::MaxLanes(FloatTag{}));

HWY_INLINE Floats floats(double each) { return hn::Set(FloatTag{}, static_cast<float>(each)); }
HWY_INLINE Floats planes_of(const Bvh::Node& node, int row, int first) {
  return hn::Load(FloatTag{}, &node.planes[row][first]);
}

/// Rounded up, and finite.
HWY_INLINE float float_limit(double limit) {
  return static_cast<float>(min(limit + 2e-6 * abs(limit), 1e36));
}

/// One child of a node.
struct Slot {
  const float* first_plane;

  [[nodiscard]] HWY_INLINE double plane(int row) const { return first_plane[row * Bvh::width]; }
  [[nodiscard]] HWY_INLINE Box box() const {
    return {{plane(0), plane(1), plane(2)}, {plane(3), plane(4), plane(5)}};
  }
};

/// For each slot, the least distance at which anything in it can matter, and its place in the walk.
struct alignas(32) Scores {
  std::array<float, Bvh::width> bound;
  std::array<float, Bvh::width> rank;
};

/// Visits the leaves that the walker wants, in rising order of rank within each node.
/// - `walker.score(node, scores)` gives the slots that may matter, as bits;
/// - `walker.narrow(slot, bound, active)` gives the vectors, of those active, that still need it;
/// - `walker.visit(item, slot, active)` does the work.
template <class Walker>
HWY_INLINE void walk(const Bvh& bvh, Walker& walker, Bits active) {
  struct Entry {
    Slot slot;
    Bits active;
    std::uint32_t child;
    float bound;
    float rank;
  };
  Entry stack[Bvh::stack_size];
  Entry* top = stack;
  const Bvh::Node* const nodes = bvh.nodes();
  for (const Bvh::Node* node = nodes;;) {
    Scores scores;
    Entry* const bottom = top;
    for (const int slot : Each{walker.score(*node, scores)}) {
      Entry* place = top++;
      for (; place != bottom && place[-1].rank < scores.rank[slot]; --place) *place = place[-1];
      *place = {{&node->planes[0][slot]},
                active,
                node->child[slot],
                scores.bound[slot],
                scores.rank[slot]};
    }
    for (;;) {
      if (top == stack) return;
      const Entry& entry = *--top;
      active = walker.narrow(entry.slot, entry.bound, entry.active);
      if (active == 0) continue;
      if ((entry.child & Bvh::leaf_bit) == 0) break;
      walker.visit(entry.child & ~Bvh::leaf_bit, entry.slot, active);
    }
    node = nodes + top->child;
  }
}

/// Bounds boxes by their squared distance from a box of points, and ranks them by that from its
/// centre.
template <bool OnePoint>
struct NearnessTest {
  Floats centre[3];
  Floats half[3];

  HWY_INLINE explicit NearnessTest(const Spread& points) {
    for (int axis = 0; axis < 3; ++axis) {
      centre[axis] = floats(points.centre[axis]);
      half[axis] = floats(points.half[axis] * (1 + 1e-6));
    }
  }

  /// The slots within the square root of `limit` of the box.
  HWY_INLINE Bits operator()(const Bvh::Node& node, float limit, Scores& scores) const {
    const Floats zero = hn::Zero(FloatTag{});
    Bits near = 0;
    for (int first = 0; first < Bvh::width; first += float_lanes) {
      Floats from_centre = zero;
      Floats from_box = zero;
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const Floats gap = hn::Max(hn::Max(hn::Sub(planes_of(node, axis, first), centre[axis]),
                                           hn::Sub(centre[axis], planes_of(node, axis + 3, first))),
                                   zero);
        const Floats beyond = hn::Max(hn::Sub(gap, half[axis]), zero);
        from_centre = hn::MulAdd(gap, gap, from_centre);
        from_box = hn::MulAdd(beyond, beyond, from_box);
      }
      hn::Store(from_centre, FloatTag{}, &scores.rank[first]);
      hn::Store(OnePoint ? from_centre : from_box, FloatTag{}, &scores.bound[first]);
      near |=
          bits_of(FloatTag{}, hn::Le(OnePoint ? from_centre : from_box, hn::Set(FloatTag{}, limit)))
          << first;
    }
    return near;
  }
};

/// Covers the rounding of a ray that starts this far from a Bvh's origin.
HWY_INLINE double float_margin(glm::dvec3 origin) {
  return 5e-7 * (abs(origin.x) + abs(origin.y) + abs(origin.z));
}

/// Never zero, so that its inverse is finite.
template <class Real>
HWY_INLINE Real nonzero(Real x) {
  return copysign(max(abs(x), 1e-18), x);
}

/// Scores boxes by where one ray enters them.
struct RayTest {
  Floats slope[3];
  Floats enter_offset[3];
  Floats leave_offset[3];
  int enter_row[3];
  Floats near;

  HWY_INLINE RayTest(glm::dvec3 origin, glm::dvec3 inverse, double from)
      : near{floats(-float_limit(-from))} {
    const double margin = float_margin(origin);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      slope[axis] = floats(inverse[axis]);
      enter_offset[axis] = floats(-origin[axis] * inverse[axis] - margin * abs(inverse[axis]));
      leave_offset[axis] = floats(-origin[axis] * inverse[axis] + margin * abs(inverse[axis]));
      enter_row[axis] = inverse[axis] < 0 ? axis + 3 : axis;
    }
  }

  HWY_INLINE Bits operator()(const Bvh::Node& node, float far, Scores& scores) const {
    Bits met = 0;
    for (int first = 0; first < Bvh::width; first += float_lanes) {
      Floats enter = near;
      Floats leave = hn::Set(FloatTag{}, far);
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        enter = hn::Max(enter, hn::MulAdd(planes_of(node, enter_row[axis], first), slope[axis],
                                          enter_offset[axis]));
        leave = hn::Min(leave, hn::MulAdd(planes_of(node, 2 * axis + 3 - enter_row[axis], first),
                                          slope[axis], leave_offset[axis]));
      }
      hn::Store(enter, FloatTag{}, &scores.rank[first]);
      hn::Store(enter, FloatTag{}, &scores.bound[first]);
      met |= bits_of(FloatTag{}, hn::Le(enter, leave)) << first;
    }
    return met;
  }
};

/// The same for all rays from a box of origins along a box of directions, for t ≥ 0. Each of a
/// box's six planes bounds t from below or from above, by the ray that is slowest to pass it.
struct FrustumTest {
  struct Bound {
    int row;
    float slope;
    float offset;
  };

  std::array<Bound, 6> bounds;  ///< Lower ones first.
  int lower_count = 0;

  HWY_INLINE FrustumTest(const Spread& origins, const Spread& directions) {
    const double margin = float_margin(glm::abs(origins.centre) + origins.half);
    int upper = 6;
    for (int row = 0; row < 6; ++row) {
      const int axis = row % 3;
      const double outward = row < 3 ? 1 : -1;
      const double origin = origins.centre[axis] + outward * (origins.half[axis] + margin);
      const double inverse = 1 / nonzero(directions.centre[axis] + outward * directions.half[axis]);
      bounds[outward * inverse > 0 ? lower_count++ : --upper] = {
          row, static_cast<float>(inverse), static_cast<float>(-origin * inverse)};
    }
  }

  HWY_INLINE Bits operator()(const Bvh::Node& node, float far, Scores& scores) const {
    Bits met = 0;
    for (int first = 0; first < Bvh::width; first += float_lanes) {
      Floats enter = hn::Zero(FloatTag{});
      Floats leave = hn::Set(FloatTag{}, far);
      for (int i = 0; i < 6; ++i) {
        const Floats t =
            hn::MulAdd(planes_of(node, bounds[i].row, first), hn::Set(FloatTag{}, bounds[i].slope),
                       hn::Set(FloatTag{}, bounds[i].offset));
        if (i < lower_count) {
          enter = hn::Max(enter, t);
        } else {
          leave = hn::Min(leave, t);
        }
      }
      hn::Store(enter, FloatTag{}, &scores.rank[first]);
      hn::Store(enter, FloatTag{}, &scores.bound[first]);
      met |= bits_of(FloatTag{}, hn::And(hn::Le(enter, leave), hn::Le(planes_of(node, 0, first),
                                                                      planes_of(node, 3, first))))
             << first;
    }
    return met;
  }
};

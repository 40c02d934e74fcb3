// Traverses an eight-wide BVH, nearest child first, for one query or for a vector of them.
//
// What "near" means is up to a *culler*, which tests a node's eight child boxes at once, in floats
// that are rounded towards keeping a box. It gives each child a *key*: the bits of a float that
// grows with the distance, with the child's number in the lowest three.
//
//     31 30                              3 2   0
//     [0][   squared distance, or ray t   ][child]
//
// The least key is thus the nearest child and tells which that is, so nothing is sorted. The
// traversal stack holds, for each level, the keys that are still to be visited.
#if defined(IFCSDF_SCENE_INDEX_TRAVERSAL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_INDEX_TRAVERSAL_INL_H
#undef IFCSDF_SCENE_INDEX_TRAVERSAL_INL_H
#else
#define IFCSDF_SCENE_INDEX_TRAVERSAL_INL_H
#endif

#include <bit>
#include <limits>

#include "base/lanes-inl.h"
#include "base/tolerances.h"
#include "geometry/bvh.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

using FloatTag = hn::CappedTag<float, Bvh::width>;
using Floats = hn::Vec<FloatTag>;
using KeyTag = hn::RebindToSigned<FloatTag>;
using Keys = hn::Vec<KeyTag>;
inline constexpr int float_lanes = static_cast<int>(hn::MaxLanes(FloatTag{}));

HWY_INLINE Floats floats(double each) { return hn::Set(FloatTag{}, static_cast<float>(each)); }
HWY_INLINE Floats planes_of(const Bvh::Node& node, int row, int first) {
  return hn::Load(FloatTag{}, &node.planes[row][first]);
}

/// Floats that are not negative have the order of their bits, and integers compare sooner.
HWY_INLINE Keys keys_of(Floats distances) { return hn::BitCast(KeyTag{}, distances); }

/// Above the key of any distance.
inline constexpr std::int32_t no_key = std::numeric_limits<std::int32_t>::max();

/// Rounded up, and finite.
template <class Real>
HWY_INLINE Real float_limit(Real limit) {
  return min(limit + tolerance::float_limit * abs(limit), 1e36);
}

/// The greatest key that a child at this distance can have. It is negative if the distance is.
HWY_INLINE std::int32_t max_key_for(float distance) {
  return std::bit_cast<std::int32_t>(distance) | (Bvh::width - 1);
}

/// The box of one child of a node.
struct ChildBox {
  const float* first_plane;

  [[nodiscard]] HWY_INLINE float plane(int row) const { return first_plane[row * Bvh::width]; }
  [[nodiscard]] HWY_INLINE Box box() const {
    return {{plane(0), plane(1), plane(2)}, {plane(3), plane(4), plane(5)}};
  }
};

/// A priority queue of one node's children, in a vector register. Taking the least key each time
/// needs no sort, whose branches could not be predicted.
class ChildQueue {
 public:
  ChildQueue() = default;

  /// `child_keys(first)` gives the keys of the children from that one on.
  template <class ChildKeys>
  HWY_INLINE explicit ChildQueue(const ChildKeys& child_keys) {
    for (int i = 0; i < parts; ++i) {
      keys_[i] = hn::Or(hn::AndNot(hn::Set(KeyTag{}, Bvh::width - 1), child_keys(i * float_lanes)),
                        hn::Iota(KeyTag{}, i * float_lanes));
    }
  }

  /// Removes the least key.
  HWY_INLINE std::int32_t pop_nearest() {
    const Keys least = hn::MinOfLanes(KeyTag{}, folded());
    for (Keys& keys : keys_)
      keys = hn::IfThenElse(hn::Eq(keys, least), hn::Set(KeyTag{}, no_key), keys);
    return hn::GetLane(least);
  }

  [[nodiscard]] HWY_INLINE bool has_key_up_to(std::int32_t max_key) const {
    return !hn::AllTrue(KeyTag{}, hn::Gt(folded(), hn::Set(KeyTag{}, max_key)));
  }

 private:
  static constexpr int parts = Bvh::width / float_lanes;

  [[nodiscard]] HWY_INLINE Keys folded() const {
    Keys least = keys_[0];
    for (int i = 1; i < parts; ++i) least = hn::Min(least, keys_[i]);
    return least;
  }

  Keys keys_[parts];
};

/// Visits the leaves that the culler lets through, nearest first within each node.
/// - `culler.child_keys(node, first)` gives the keys of the children from `first` on;
/// - `culler.max_key` is the greatest key that still matters;
/// - `culler.active_vectors(child_box)` gives the vectors that need the child;
/// - `visitor.visit(item, child_box, vectors)` does the work, and may tighten the culler.
template <class Culler, class Visitor>
HWY_INLINE void traverse(const Bvh& bvh, Culler& culler, Visitor& visitor) {
  ChildQueue stack[Bvh::max_depth];
  const Bvh::Node* parents[Bvh::max_depth];
  int level = 0;
  IFCSDF_EXPECT(!bvh.empty());
  const Bvh::Node* const nodes = bvh.nodes();
  for (const Bvh::Node* node = nodes;;) {
    ChildQueue queue{[&](int first) IFCSDF_LAMBDA { return culler.child_keys(*node, first); }};
    for (;;) {
      const std::int32_t key = queue.pop_nearest();
      if (key > culler.max_key) {
        if (level-- == 0) return;
        queue = stack[level];
        node = parents[level];
        continue;
      }
      const ChildBox child_box{&node->planes[0][key & (Bvh::width - 1)]};
      const std::uint32_t child = node->child[key & (Bvh::width - 1)];
      const Bits vectors = culler.active_vectors(child_box);
      if (vectors == 0) continue;
      if ((child & Bvh::leaf_bit) != 0) {
        visitor.visit(child & ~Bvh::leaf_bit, child_box, vectors);
        continue;
      }
      IFCSDF_ASSERT(level < Bvh::max_depth);
      stack[level] = queue;
      parents[level] = node;
      level += queue.has_key_up_to(culler.max_key) ? 1 : 0;
      node = nodes + child;
      break;
    }
  }
}

/// The lanes of a tile or a packet as floats, which test a box at twice the rate of doubles.
using WideTag = hn::CappedTag<float, 16>;
using Wide = hn::Vec<WideTag>;
inline constexpr int wide_lanes = static_cast<int>(hn::MaxLanes(WideTag{}));

struct FloatLanes : LaneArray<float> {
  HWY_INLINE explicit FloatLanes(float each) {
#pragma GCC unroll 16
    for (int first = 0; first < lane_capacity; first += wide_lanes)
      put(first, hn::Set(WideTag{}, each));
  }
  HWY_INLINE FloatLanes() : FloatLanes{0} {}

  [[nodiscard]] HWY_INLINE Wide from(int first) const {
    return hn::Load(WideTag{}, data() + first);
  }
  HWY_INLINE void put(int first, Wide values) { hn::Store(values, WideTag{}, data() + first); }

  HWY_INLINE void set(int v, Lanes values) {
    const hn::Rebind<float, DoubleTag> tag;
    hn::Store(hn::DemoteTo(tag, values.raw), tag, data() + v * lane_count<Lanes>);
  }

  [[nodiscard]] HWY_INLINE float reduce_max() const {
    Wide most = from(0);
#pragma GCC unroll 16
    for (int first = wide_lanes; first < lane_capacity; first += wide_lanes)
      most = hn::Max(most, from(first));
    return hn::GetLane(hn::MaxOfLanes(WideTag{}, most));
  }
};

/// The vectors in which `test(first)` holds for some lane. Testing all costs less than choosing.
template <class Test>
HWY_INLINE Bits vectors_where(const Test& test) {
  Bits lanes = 0;
#pragma GCC unroll 16
  for (int first = 0; first < lane_capacity; first += wide_lanes)
    lanes |= bits_of(WideTag{}, test(first)) << first;
  return vectors_with(lanes);
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

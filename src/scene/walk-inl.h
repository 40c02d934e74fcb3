// The walk through a Bvh, nearest child first.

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
HWY_INLINE Keys keys_of(Floats ranks) { return hn::BitCast(KeyTag{}, ranks); }

/// Above the key of any rank.
inline constexpr std::int32_t no_key = std::numeric_limits<std::int32_t>::max();

/// Rounded up, and finite.
template <class Real>
HWY_INLINE Real float_limit(Real limit) {
  return min(limit + 2e-6 * abs(limit), 1e36);
}

/// The greatest key that a slot of this rank can have. It is negative if the rank is.
HWY_INLINE std::int32_t last_key(float rank) {
  return std::bit_cast<std::int32_t>(rank) | (Bvh::width - 1);
}

/// One child of a node.
struct Slot {
  const float* first_plane;

  [[nodiscard]] HWY_INLINE float plane(int row) const { return first_plane[row * Bvh::width]; }
  [[nodiscard]] HWY_INLINE Box box() const {
    return {{plane(0), plane(1), plane(2)}, {plane(3), plane(4), plane(5)}};
  }
};

/// The slots of one node that are still to be visited. Each key is a rank with the slot's number in
/// its lowest bits. Taking the least each time needs no sort, whose branches cannot be predicted.
class Agenda {
 public:
  Agenda() = default;

  /// `rank(first)` gives the keys of the slots from that one on.
  template <class Rank>
  HWY_INLINE explicit Agenda(const Rank& rank) {
    for (int i = 0; i < parts; ++i) {
      keys_[i] = hn::Or(hn::AndNot(hn::Set(KeyTag{}, Bvh::width - 1), rank(i * float_lanes)),
                        hn::Iota(KeyTag{}, i * float_lanes));
    }
  }

  /// Removes the least key.
  HWY_INLINE std::int32_t take() {
    const Keys least = hn::MinOfLanes(KeyTag{}, folded());
    for (Keys& keys : keys_)
      keys = hn::IfThenElse(hn::Eq(keys, least), hn::Set(KeyTag{}, no_key), keys);
    return hn::GetLane(least);
  }

  [[nodiscard]] HWY_INLINE bool has_any_to(std::int32_t last) const {
    return !hn::AllTrue(KeyTag{}, hn::Gt(folded(), hn::Set(KeyTag{}, last)));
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

/// Visits the leaves that the sieve lets through, in rising order of rank within each node.
/// - `sieve.rank(node, first)` gives the keys of the slots from `first` on;
/// - `sieve.last` is the greatest key that still matters;
/// - `sieve.narrow(slot)` gives the vectors that need the slot;
/// - `visitor.visit(item, slot, vectors)` does the work, and may make the sieve finer.
template <class Sieve, class Visitor>
HWY_INLINE void walk(const Bvh& bvh, Sieve& sieve, Visitor& visitor) {
  Agenda agendas[Bvh::max_depth];
  const Bvh::Node* parents[Bvh::max_depth];
  int level = 0;
  const Bvh::Node* const nodes = bvh.nodes();
  for (const Bvh::Node* node = nodes;;) {
    Agenda agenda{[&](int first) IFCSDF_LAMBDA { return sieve.rank(*node, first); }};
    for (;;) {
      const std::int32_t key = agenda.take();
      if (key > sieve.last) {
        if (level-- == 0) return;
        agenda = agendas[level];
        node = parents[level];
        continue;
      }
      const Slot slot{&node->planes[0][key & (Bvh::width - 1)]};
      const std::uint32_t child = node->child[key & (Bvh::width - 1)];
      const Bits vectors = sieve.narrow(slot);
      if (vectors == 0) continue;
      if ((child & Bvh::leaf_bit) != 0) {
        visitor.visit(child & ~Bvh::leaf_bit, slot, vectors);
        continue;
      }
      agendas[level] = agenda;
      parents[level] = node;
      level += agenda.has_any_to(sieve.last) ? 1 : 0;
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

  [[nodiscard]] HWY_INLINE float highest() const {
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

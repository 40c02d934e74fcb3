// Rays of one packet that go their own ways. A lone ray's walk is a chain of waits and of branches
// that cannot be predicted. Here all rays take a step in turn, with no branch between the nodes, so
// that the processor overlaps them.

/// The slabs of a packet, arranged to test one ray at a time against all slots of a node.
class ScatteredSieve {
 public:
  HWY_INLINE explicit ScatteredSieve(const RaySieve<Lanes>& packet) : packet_{packet} {
    const hn::RebindToSigned<WideTag> whole;
    for (int first = 0; first < lane_capacity; first += wide_lanes) {
#pragma GCC unroll 3
      for (int axis = 0; axis < 3; ++axis) {
        const Wide low = packet.low_offset_[axis].from(first);
        const Wide high = packet.high_offset_[axis].from(first);
        hn::Store(hn::Min(low, high), WideTag{}, &enter_offset_[axis][first]);
        hn::Store(hn::Max(low, high), WideTag{}, &leave_offset_[axis][first]);
        const auto backward =
            hn::BroadcastSignBit(hn::BitCast(whole, packet.slope_[axis].from(first)));
        hn::Store(hn::And(backward, hn::Set(whole, to_high_plane)), whole,
                  &enter_plane_[axis][first]);
      }
      hn::Store(hn::Or(hn::BitCast(whole, packet.far_.from(first)), hn::Set(whole, Bvh::width - 1)),
                whole, &last[first]);
    }
  }

  [[nodiscard]] HWY_INLINE Keys rank(int lane, const Bvh::Node& node, int first) const {
    Keys enter[3];
    Keys leave[3];
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const auto at = [&](std::size_t plane, float offset) IFCSDF_LAMBDA {
        return keys_of(hn::MulAdd(hn::Load(FloatTag{}, &node.planes[axis][first] + plane),
                                  hn::Set(FloatTag{}, packet_.slope_[axis][lane]),
                                  hn::Set(FloatTag{}, offset)));
      };
      const auto plane = static_cast<std::uint32_t>(enter_plane_[axis][lane]);
      enter[axis] = at(plane, enter_offset_[axis][lane]);
      leave[axis] = at(plane ^ to_high_plane, leave_offset_[axis][lane]);
    }
    return keys_where_met(enter, leave, keys_of(hn::Set(FloatTag{}, packet_.near_[lane])));
  }

  LaneArray<std::int32_t> last;

 private:
  static constexpr int to_high_plane = 3 * Bvh::width;

  const RaySieve<Lanes>& packet_;
  LaneArray<float> enter_offset_[3];
  LaneArray<float> leave_offset_[3];
  LaneArray<std::int32_t> enter_plane_[3];  ///< In floats from the low one.
};

class ScatteredTrace {
 public:
  /// The packet's answers must start as misses.
  HWY_INLINE ScatteredTrace(const SceneIndex& index, const RayQuery& query, RayPacket& packet,
                            const RaySieve<Lanes>& prepared)
      : index_{index}, query_{query}, packet_{packet}, sieve_{prepared}, far_{packet.far} {
    const Bvh::Node* const root = bvh_for(index, query).nodes();
    const Agenda nothing{[](int /*first*/) IFCSDF_LAMBDA { return hn::Set(KeyTag{}, no_key); }};
    for (int lane = 0; lane < packet.count; ++lane) {
      agendas_[0][lane] = nothing;
      parents_[0][lane] = root;
    }
  }

  HWY_INLINE void run() {
    const Bvh::Node* const nodes = bvh_for(index_, query_).nodes();
    Bits at_node = ~Bits{0} >> (lane_capacity - packet_.count);
    Bits at_leaf = 0;
    while (const Bits going = at_node | at_leaf) {
      if (query_.flat != nullptr) {
        for (const int lane : Each{at_leaf})
          fetch(query_.flat->items[child_[lane] & ~Bvh::leaf_bit]);
      }
      for (const int lane : Each{at_node}) open(lane, nodes[child_[lane]]);
      for (const int lane : Each{at_leaf}) cross(lane);
      Bits live = 0;
      Bits leaves = 0;
      for (const int lane : Each{going}) {
        live |= Bits{take_next(lane)} << lane;
        leaves |= Bits{child_[lane] / Bvh::leaf_bit} << lane;
      }
      at_node = live & ~leaves;
      at_leaf = live & leaves;
    }
  }

 private:
  /// What a trace needs of its sieve.
  struct Limit {
    std::int32_t last;

    HWY_INLINE void set_far(int /*v*/, double far) {
      last = last_key(static_cast<float>(float_end(far)));
    }
    HWY_INLINE static void update() {}
  };

  /// Crossing is full of branches, which would leave these waits one after the other.
  HWY_INLINE void fetch(const FlatIndex::Item& item) const {
    const auto both_lines = [](const void* start) IFCSDF_LAMBDA {
      __builtin_prefetch(start);
      __builtin_prefetch(std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(start) + 64));
    };
    both_lines(&index_.instances[item.instance]);
    both_lines(item.patch);
    both_lines(&item.boundary->box);
    __builtin_prefetch(&item.boundary->sides);
  }

  HWY_INLINE void open(int lane, const Bvh::Node& node) {
    const Agenda agenda{[&](int first) IFCSDF_LAMBDA { return sieve_.rank(lane, node, first); }};
    const std::size_t level = level_[lane];
    agendas_[level + 1][lane] = agenda;
    parents_[level + 1][lane] = &node;
    level_[lane] = level + (agenda.has_any_to(sieve_.last[lane]) ? 1 : 0);
  }

  /// False if the walk is over.
  HWY_INLINE bool take_next(int lane) {
    const std::size_t level = level_[lane];
    Agenda agenda = agendas_[level][lane];
    const std::int32_t key = agenda.take();
    const Bvh::Node& parent = *parents_[level][lane];
    agendas_[level][lane] = agenda;
    level_[lane] = level - (agenda.has_any_to(sieve_.last[lane]) ? 0 : 1);
    child_[lane] = parent.child[key & (Bvh::width - 1)];
    slot_[lane] = {&parent.planes[0][key & (Bvh::width - 1)]};
    return key <= sieve_.last[lane];
  }

  HWY_INLINE void cross(int lane) {
    Limit limit{sieve_.last[lane]};
    Trace<double, Limit> trace{index_, query_, limit};
    trace.add(0, Rays<double>::from(packet_, lane), span_of(packet_.near[lane], far_[lane]));
    trace.resume(packet_.crossing(lane));
    trace.visit(child_[lane] & ~Bvh::leaf_bit, slot_[lane], 1);
    trace.write(0, packet_, lane);
    far_[lane] = trace.far(0);
    if (std::exchange(sieve_.last[lane], limit.last) != limit.last) drop_spent_agendas(lane);
  }

  HWY_INLINE void drop_spent_agendas(int lane) {
    std::size_t kept = 0;
    for (std::size_t level = 1; level <= level_[lane]; ++level) {
      const Agenda agenda = agendas_[level][lane];
      agendas_[kept + 1][lane] = agenda;
      parents_[kept + 1][lane] = parents_[level][lane];
      kept += agenda.has_any_to(sieve_.last[lane]) ? 1 : 0;
    }
    level_[lane] = kept;
  }

  const SceneIndex& index_;
  const RayQuery& query_;
  RayPacket& packet_;
  ScatteredSieve sieve_;
  LaneArray<double> far_;

  LaneArray<std::uint32_t> child_{};  ///< What each ray visits next, as is the slot.
  LaneArray<Slot> slot_;
  LaneArray<std::size_t> level_{};

  /// A stack for each ray. The lowest agenda is empty, and all above it have a slot that matters.
  Agenda agendas_[Bvh::max_depth + 1][lane_capacity];
  const Bvh::Node* parents_[Bvh::max_depth + 1][lane_capacity];
};

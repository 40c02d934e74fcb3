// Traces the rays of an incoherent packet, each along its own path through the BVH.
//
// A lone ray's traversal is a chain of cache misses and of branches that cannot be predicted. Here
// each ray has a stack of its own, and all take one step in turn with no branch between the nodes,
// so that the processor overlaps their waits.
#if defined(IFCSDF_SCENE_RAYS_INTERLEAVED_TRACER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_INTERLEAVED_TRACER_INL_H
#undef IFCSDF_SCENE_RAYS_INTERLEAVED_TRACER_INL_H
#else
#define IFCSDF_SCENE_RAYS_INTERLEAVED_TRACER_INL_H
#endif

#include <utility>

#include "base/tolerances.h"
#include "scene/rays/tracer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// The slabs of a packet, arranged to test one ray at a time against all children of a node.
class InterleavedCuller {
 public:
  HWY_INLINE explicit InterleavedCuller(const RayCuller<Lanes>& packet) : packet_{packet} {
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
                whole, &max_key[first]);
    }
  }

  [[nodiscard]] HWY_INLINE Keys child_keys(int lane, const Bvh::Node& node, int first) const {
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
    return keys_where_hit(enter, leave, keys_of(hn::Set(FloatTag{}, packet_.near_[lane])));
  }

  LaneArray<std::int32_t> max_key;

 private:
  static constexpr int to_high_plane = 3 * Bvh::width;

  const RayCuller<Lanes>& packet_;
  LaneArray<float> enter_offset_[3];
  LaneArray<float> leave_offset_[3];
  LaneArray<std::int32_t> enter_plane_[3];  ///< In floats from the low one.
};

class InterleavedTracer {
 public:
  /// The packet's answers must start as misses.
  HWY_INLINE InterleavedTracer(const SceneIndex& index, const RayQuery& query, RayPacket& packet,
                               const RayCuller<Lanes>& prepared)
      : index_{index}, query_{query}, packet_{packet}, culler_{prepared}, far_{packet.far} {
    const Bvh::Node* const root = bvh_for(index, query).nodes();
    const ChildQueue nothing{[](int /*first*/) IFCSDF_LAMBDA { return hn::Set(KeyTag{}, no_key); }};
    for (int lane = 0; lane < packet.count; ++lane) {
      stacks_[0][lane] = nothing;
      parents_[0][lane] = root;
    }
  }

  HWY_INLINE void run() {
    const Bvh::Node* const nodes = bvh_for(index_, query_).nodes();
    Bits at_node = ~Bits{0} >> (lane_capacity - packet_.count);
    const std::size_t slab_count = query_.flat != nullptr ? query_.flat->slabs.size() : 0;
    Bits at_slabs = 0;
    Bits at_leaf = 0;  // Any other.
    while (const Bits going = at_node | at_slabs | at_leaf) {
      for (const int lane : SetBits{at_slabs}) fetch(query_.flat->slabs[item_at(lane)]);
      if (query_.flat != nullptr) {
        for (const int lane : SetBits{at_leaf}) fetch(query_.flat->items[item_at(lane)]);
      }
      for (const int lane : SetBits{at_node}) open(lane, nodes[child_[lane]]);
      Bits shortened = 0;
      for (const int lane : SetBits{at_slabs})
        shortened |= Bits{cross(lane, query_.flat->slabs[item_at(lane)])} << lane;
      for (const int lane : SetBits{shortened}) keep_slabs(lane);
      for (const int lane : SetBits{at_leaf}) cross(lane);
      Bits live = 0;
      Bits leaves = 0;
      Bits slabs = 0;
      for (const int lane : SetBits{going}) {
        live |= Bits{advance(lane)} << lane;
        leaves |= Bits{child_[lane] / Bvh::leaf_bit} << lane;
        slabs |= Bits{item_at(lane) < slab_count} << lane;
      }
      at_node = live & ~leaves;
      at_slabs = live & leaves & slabs;
      at_leaf = live & leaves & ~slabs;
    }
  }

 private:
  /// What a tracer needs of its culler.
  struct Limit {
    std::int32_t max_key;

    HWY_INLINE void set_far(int /*v*/, double far) {
      max_key = max_key_for(static_cast<float>(float_end(far)));
    }
    HWY_INLINE static void update() {}
  };

  [[nodiscard]] HWY_INLINE std::uint32_t item_at(int lane) const {
    return child_[lane] & ~Bvh::leaf_bit;
  }

  HWY_INLINE static void fetch(const Slabs& slabs) {
    __builtin_prefetch(slabs.normal[0].data());
    __builtin_prefetch(slabs.normal[2].data());
    __builtin_prefetch(slabs.high.data());
  }

  /// Crossing is full of branches, which would leave these waits one after the other.
  HWY_INLINE void fetch(const FlatBvh::Item& item) const {
    const auto both_lines = [](const void* start) IFCSDF_LAMBDA {
      __builtin_prefetch(start);
      __builtin_prefetch(std::bit_cast<const void*>(std::bit_cast<std::uintptr_t>(start) + 64));
    };
    both_lines(&index_.instances[item.instance]);
    if (item.patch == nullptr) return both_lines(item.field);
    both_lines(item.patch);
    both_lines(&item.boundary->box);
    __builtin_prefetch(&item.boundary->sides);
  }

  HWY_INLINE void open(int lane, const Bvh::Node& node) {
    const ChildQueue queue{[&](int first)
                               IFCSDF_LAMBDA { return culler_.child_keys(lane, node, first); }};
    const std::size_t level = level_[lane];
    IFCSDF_ASSERT(level < Bvh::max_depth);
    stacks_[level + 1][lane] = queue;
    parents_[level + 1][lane] = &node;
    level_[lane] = level + (queue.has_key_up_to(culler_.max_key[lane]) ? 1 : 0);
  }

  /// False if the traversal is over.
  HWY_INLINE bool advance(int lane) {
    const std::size_t level = level_[lane];
    ChildQueue queue = stacks_[level][lane];
    const std::int32_t key = queue.pop_nearest();
    const Bvh::Node& parent = *parents_[level][lane];
    stacks_[level][lane] = queue;
    level_[lane] = level - (queue.has_key_up_to(culler_.max_key[lane]) ? 0 : 1);
    child_[lane] = parent.child[key & (Bvh::width - 1)];
    child_box_[lane] = {&parent.planes[0][key & (Bvh::width - 1)]};
    return key <= culler_.max_key[lane];
  }

  /// Whether the ray crosses them within its span. Then `met_` says where.
  HWY_INLINE bool cross(int lane, const Slabs& slabs) {
    const auto [enter, leave] = clip(slabs, rays_in<double>(packet_, lane));
    const std::array ends{leave, enter};
    const double t = met_[lane] = ends[enter >= packet_.near[lane] ? 1 : 0];
    // Counted, so that there is no branch.
    return int{enter <= leave + tolerance::rounding_seam} + int{t >= packet_.near[lane]} +
               int{t <= std::min(far_[lane], 1e18)} ==
           3;
  }

  HWY_INLINE void keep_slabs(int lane) {
    const Slabs& slabs = query_.flat->slabs[item_at(lane)];
    if ((query_.opaque_only && slabs.transparent) ||
        !is_better_crossing<double>(met_[lane], slabs.instance, packet_.distance[lane],
                                    packet_.instance[lane]))
      return;
    packet_.distance[lane] = met_[lane];
    packet_.instance[lane] = slabs.instance;
    packet_.patch[lane] = slabs.patch;
    far_[lane] = query_.any_hit ? -infinity : std::min(far_[lane], tie_limit(met_[lane]));
    culler_.max_key[lane] = max_key_for(static_cast<float>(float_end(far_[lane])));
    drop_spent_queues(lane);
  }

  HWY_INLINE void cross(int lane) {
    Limit limit{culler_.max_key[lane]};
    Tracer<double, Limit> tracer{index_, query_, limit, &packet_.steps[lane]};
    tracer.add(0, rays_in<double>(packet_, lane), span_of(packet_.near[lane], far_[lane]));
    tracer.resume(packet_.crossing(lane));
    tracer.visit(item_at(lane), child_box_[lane], 1);
    tracer.write(0, packet_, lane);
    far_[lane] = tracer.far(0);
    if (std::exchange(culler_.max_key[lane], limit.max_key) != limit.max_key)
      drop_spent_queues(lane);
  }

  HWY_INLINE void drop_spent_queues(int lane) {
    std::size_t kept = 0;
    for (std::size_t level = 1; level <= level_[lane]; ++level) {
      const ChildQueue queue = stacks_[level][lane];
      stacks_[kept + 1][lane] = queue;
      parents_[kept + 1][lane] = parents_[level][lane];
      kept += queue.has_key_up_to(culler_.max_key[lane]) ? 1 : 0;
    }
    level_[lane] = kept;
  }

  const SceneIndex& index_;
  const RayQuery& query_;
  RayPacket& packet_;
  InterleavedCuller culler_;
  LaneArray<double> far_;
  LaneArray<double> met_;

  LaneArray<std::uint32_t> child_{};  ///< What each ray visits next, as is the child.
  LaneArray<ChildBox> child_box_;
  LaneArray<std::size_t> level_{};

  /// A stack for each ray. The lowest queue is empty, and all above it have a child that matters.
  ChildQueue stacks_[Bvh::max_depth + 1][lane_capacity];
  const Bvh::Node* parents_[Bvh::max_depth + 1][lane_capacity];
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

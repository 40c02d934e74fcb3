#include "geometry/bvh.h"

#include <tbb/task_arena.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/assert.h"
#include "base/parallel.h"
#include "geometry/affine.h"

namespace ifcsdf {
namespace {

/// A share of the largest coordinate, about eight units in the last place of a float. Boxes grow by
/// it, to cover the rounding of float queries.
constexpr double bvh_padding = 1e-6;

/// In metres. The least spread of centres that binning divides by, which keeps the quotient a
/// finite float.
constexpr float bvh_min_extent = 1e-20F;

/// x, y, z and a zero, so that a box is two vector registers.
using Float4 = float __attribute__((vector_size(16)));
using Int4 = std::int32_t __attribute__((vector_size(16)));

Float4 floats_of(glm::vec3 v) { return Float4{v.x, v.y, v.z, 0}; }
Float4 least(Float4 a, Float4 b) { return a < b ? a : b; }
Float4 most(Float4 a, Float4 b) { return a > b ? a : b; }

struct FloatBox {
  Float4 min{1e30F, 1e30F, 1e30F};  // Finite, so that an unused slot times zero is no NaN.
  Float4 max{-1e30F, -1e30F, -1e30F};

  void add(const FloatBox& other) {
    min = least(min, other.min);
    max = most(max, other.max);
  }

  [[nodiscard]] bool empty() const { return min[0] > max[0]; }

  [[nodiscard]] float area() const {
    const Float4 size = max - min;
    return size[0] * size[1] + size[1] * size[2] + size[2] * size[0];
  }
};

struct Item {
  FloatBox box;
  std::uint32_t index;

  /// Twice the centre, which bins alike.
  [[nodiscard]] Float4 centre() const { return box.min + box.max; }
};

struct Group {
  std::span<Item> items;
  FloatBox box;
  FloatBox centres;

  Group() = default;
  explicit Group(std::span<Item> members) : items{members} {
    for (const Item& item : items) {
      box.add(item.box);
      centres.add({item.centre(), item.centre()});
    }
  }
};

/// Reorders the items and returns how many go left, by the binned surface area heuristic (Wald,
/// "On fast Construction of SAH-based Bounding Volume Hierarchies"). 0 if no plane parts them.
template <int Bins>
std::size_t split_by_area(const Group& group) {
  const std::span<Item> items = group.items;
  const Float4 start = group.centres.min;
  const Float4 scale = (Bins - 0.01F) / most(group.centres.max - start, Float4{} + bvh_min_extent);
  const auto bins_of = [=](const Item& item) {
    return __builtin_convertvector((item.centre() - start) * scale, Int4);
  };
  FloatBox boxes[3][Bins];
  int counts[3][Bins]{};
  for (const Item& item : items) {
    const Int4 bins = bins_of(item);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      boxes[axis][bins[axis]].add(item.box);
      ++counts[axis][bins[axis]];
    }
  }
  const auto total = static_cast<int>(items.size());
  float best_cost = std::numeric_limits<float>::infinity();
  int best_axis = 0;
  int best_bin = 0;
  for (int axis = 0; axis < 3; ++axis) {
    float right_area[Bins];
    FloatBox right;
    for (int bin = Bins - 1; bin > 0; --bin) {
      right.add(boxes[axis][bin]);
      right_area[bin] = right.area();
    }
    FloatBox left;
    for (int bin = 1, count = 0; bin < Bins; ++bin) {
      left.add(boxes[axis][bin - 1]);
      count += counts[axis][bin - 1];
      const float cost = left.area() * static_cast<float>(count) +
                         right_area[bin] * static_cast<float>(total - count);
      if (count > 0 && count < total && cost < best_cost) {
        best_cost = cost;
        best_axis = axis;
        best_bin = bin;
      }
    }
  }
  // Lomuto's partition has no branch that could be mispredicted.
  std::size_t left = 0;
  for (Item& item : items) {
    const bool goes_left = bins_of(item)[best_axis] < best_bin;
    std::swap(item, items[left]);
    left += goes_left ? 1 : 0;
  }
  return left;
}

/// The largest group that is too many for a node. If there is none, the largest whose items would
/// fit the free slots, which spares a node; to halve any other would make two half-empty ones.
Group* next_to_split(std::span<Group> groups) {
  const auto rank = [&](const Group& group) {
    const std::size_t size = group.items.size();
    const bool fits = size > 1 && groups.size() + size - 1 <= Bvh::width;
    return std::tuple{size > Bvh::width ? 2 : fits ? 1 : 0, group.box.area()};
  };
  Group& best = *std::ranges::max_element(groups, {}, rank);
  return std::get<0>(rank(best)) > 0 ? &best : nullptr;
}

using Groups = std::array<Group, Bvh::width>;

/// Splits the items in two until there is a group for each slot of a node.
Groups groups_of(const Group& all, int depth) {
  constexpr int balanced_from = 32;  // Halving from this depth on bounds the stack.
  IFCSDF_ASSERT(depth < Bvh::max_depth);
  Groups groups;
  std::size_t count = 0;
  for (groups[count++] = all; count < Bvh::width;) {
    Group* const next = next_to_split({groups.data(), count});
    if (next == nullptr) break;
    Group& group = *next;
    const std::span<Item> items = group.items;
    if (items.size() <= Bvh::width) {
      group = Group{items.first(1)};
      for (Item& item : items.subspan(1)) groups[count++] = Group{{&item, 1}};
      continue;
    }
    std::size_t left = depth >= balanced_from ? 0
                       : items.size() <= 16   ? split_by_area<8>(group)
                                              : split_by_area<16>(group);
    if (left == 0) left = items.size() / 2;
    group = Group{items.first(left)};
    groups[count++] = Group{items.subspan(left)};
  }
  return groups;
}

void set_slot(Bvh::Node& node, std::size_t slot, std::uint32_t child, const FloatBox& box) {
  node.child[slot] = child;
  for (int axis = 0; axis < 3; ++axis) {
    node.planes[axis][slot] = box.min[axis];
    node.planes[axis + 3][slot] = box.max[axis];
  }
}

/// Appends a subtree whose nodes count from its own root. Returns the new index of that root.
std::uint32_t graft(std::span<const Bvh::Node> subtree, std::vector<Bvh::Node>& nodes) {
  const auto root = static_cast<std::uint32_t>(nodes.size());
  for (const Bvh::Node& node : subtree) {
    for (std::uint32_t& child : nodes.emplace_back(node).child)
      child += (child & Bvh::leaf_bit) == 0 ? root : 0;
  }
  return root;
}

/// Builds a subtree from the top down, and returns the index of its root.
std::uint32_t add_node(const Group& all, int depth, std::vector<Bvh::Node>& nodes) {
  constexpr std::size_t min_parallel_items = 1 << 14;
  const Groups groups = groups_of(all, depth);
  const auto index = static_cast<std::uint32_t>(nodes.size());
  nodes.emplace_back();
  std::vector<std::vector<Bvh::Node>> subtrees;
  if (all.items.size() >= min_parallel_items) {
    subtrees.resize(Bvh::width);
    // Isolated, since a caller may hold a lock that other tasks ask for.
    tbb::this_task_arena::isolate([&] {
      for_each_index(0, Bvh::width, [&](std::size_t slot) {
        if (groups[slot].items.size() > 1) add_node(groups[slot], depth + 1, subtrees[slot]);
      });
    });
  }
  for (std::size_t slot = 0; slot < Bvh::width; ++slot) {
    const Group& group = groups[slot];
    std::uint32_t child = 0;
    if (group.items.size() == 1) child = group.items[0].index | Bvh::leaf_bit;
    if (group.items.size() > 1) {
      child = subtrees.empty() ? add_node(group, depth + 1, nodes)
                               : graft(std::exchange(subtrees[slot], {}), nodes);
    }
    set_slot(nodes[index], slot, child, group.box);
  }
  return index;
}

double padding_for(const Box& bounds) {
  return bounds.empty() ? 0 : bvh_padding * max_component(glm::max(-bounds.min, bounds.max));
}

/// Renumbers the leaves of a subtree that `graft` has put last, and pads them. Returns its box.
FloatBox refit(std::vector<Bvh::Node>& nodes, std::uint32_t root,
               std::span<const std::uint32_t> items, float padding) {
  const Float4 pad{padding, padding, padding, 0};
  std::vector<FloatBox> boxes(nodes.size() - root);
  // Children come after their parents.
  for (std::size_t index = nodes.size(); index-- > root;) {
    Bvh::Node& node = nodes[index];
    for (std::size_t slot = 0; slot < Bvh::width; ++slot) {
      const auto& planes = node.planes;
      std::uint32_t child = node.child[slot];
      FloatBox box;
      if ((child & Bvh::leaf_bit) == 0) {
        if (planes[0][slot] <= planes[3][slot]) box = boxes[child - root];
      } else if (const std::uint32_t item = items[child & ~Bvh::leaf_bit]; item != Bvh::no_item) {
        child = item | Bvh::leaf_bit;
        box = {Float4{planes[0][slot], planes[1][slot], planes[2][slot], 0} - pad,
               Float4{planes[3][slot], planes[4][slot], planes[5][slot], 0} + pad};
      }
      set_slot(node, slot, box.empty() ? 0 : child, box);
      boxes[index - root].add(box);
    }
  }
  return boxes[0];
}

}  // namespace

Bvh::Bvh(std::span<const Box> boxes, double margin) {
  for (const Box& box : boxes) {
    if (!box.empty()) bounds_.add(box);
  }
  if (bounds_.empty()) return;
  margin += padding_for(bounds_);
  bounds_ = bounds_.padded(margin);
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    if (!boxes[i].empty())
      items.push_back({{floats_of(boxes[i].min - margin), floats_of(boxes[i].max + margin)}, i});
  }
  add_node(Group{items}, 0, nodes_);
  nodes_.shrink_to_fit();
}

Bvh Bvh::refitted(const Renumbered& first, const Renumbered& second) {
  const double padding = std::max(padding_for(first.bvh.bounds_), padding_for(second.bvh.bounds_));
  const bool needs_root = !first.bvh.empty() && !second.bvh.empty();
  Bvh result;
  result.nodes_.reserve(1 + first.bvh.nodes_.size() + second.bvh.nodes_.size());
  if (needs_root) add_node({}, 0, result.nodes_);
  FloatBox all;
  std::size_t slot = 0;
  for (const auto& [bvh, items] : {first, second}) {
    if (bvh.empty()) continue;
    const std::uint32_t root = graft(bvh.nodes_, result.nodes_);
    const FloatBox box =
        refit(result.nodes_, root, items, static_cast<float>(padding - padding_for(bvh.bounds_)));
    if (needs_root && !box.empty()) set_slot(result.nodes_[0], slot++, root, box);
    all.add(box);
  }
  if (all.empty()) return {};
  result.bounds_ = {{all.min[0], all.min[1], all.min[2]}, {all.max[0], all.max[1], all.max[2]}};
  return result;
}

}  // namespace ifcsdf

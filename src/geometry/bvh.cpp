#include "geometry/bvh.h"

#include <algorithm>
#include <tuple>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/affine.h"

namespace ifcsdf {
namespace {

struct FloatBox {
  glm::vec3 min{1e30F};  // Finite, so that an unused slot gives no NaN when multiplied by zero.
  glm::vec3 max{-1e30F};

  void add(const FloatBox& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  [[nodiscard]] float area() const {
    const glm::vec3 size = max - min;
    return size.x * size.y + size.y * size.z + size.z * size.x;
  }
};

struct Item {
  FloatBox box;
  std::uint32_t index;

  /// Twice the centre, which bins alike.
  [[nodiscard]] glm::vec3 centre() const { return box.min + box.max; }
};

struct Group {
  std::span<Item> items;
  FloatBox box;

  Group() = default;
  explicit Group(std::span<Item> members) : items{members} {
    for (const Item& item : items) box.add(item.box);
  }
};

/// Reorders the items and returns how many go left, by the binned surface area heuristic (Wald,
/// "On fast Construction of SAH-based Bounding Volume Hierarchies"). 0 if no plane parts them.
std::size_t split_by_area(std::span<Item> items) {
  constexpr int most_bins = 16;
  const int bins = static_cast<int>(std::min<std::size_t>(most_bins, items.size()));
  FloatBox centres;
  for (const Item& item : items) centres.add({item.centre(), item.centre()});
  const glm::vec3 scale = (static_cast<float>(bins) - 0.01F) /
                          glm::max(centres.max - centres.min, tolerance::bvh_min_extent);
  const auto bin_of = [&](const Item& item, int axis) {
    return static_cast<int>((item.centre()[axis] - centres.min[axis]) * scale[axis]);
  };
  float best_cost = std::numeric_limits<float>::infinity();
  int best_axis = 0;
  int best_bin = 0;
  for (int axis = 0; axis < 3; ++axis) {
    std::array<FloatBox, most_bins> boxes;
    std::array<std::size_t, most_bins> counts{};
    for (const Item& item : items) {
      const int bin = bin_of(item, axis);
      boxes[bin].add(item.box);
      ++counts[bin];
    }
    std::array<float, most_bins> right_area{};
    FloatBox right;
    for (int bin = bins - 1; bin > 0; --bin) {
      right.add(boxes[bin]);
      right_area[bin] = right.area();
    }
    FloatBox left;
    std::size_t count = 0;
    for (int bin = 1; bin < bins; ++bin) {
      left.add(boxes[bin - 1]);
      count += counts[bin - 1];
      if (count == 0 || count == items.size()) continue;
      const float cost = left.area() * static_cast<float>(count) +
                         right_area[bin] * static_cast<float>(items.size() - count);
      if (cost < best_cost) {
        best_cost = cost;
        best_axis = axis;
        best_bin = bin;
      }
    }
  }
  return std::partition(items.begin(), items.end(),
                        [&](const Item& item) { return bin_of(item, best_axis) < best_bin; }) -
         items.begin();
}

/// The group that gains most from a split. One that fits a node counts less, so that nodes fill.
Group& next_to_split(std::span<Group> groups) {
  const auto rank = [](const Group& group) {
    return std::tuple{group.items.size() > 1,
                      group.box.area() * (group.items.size() > Bvh::width ? 4.0F : 1.0F)};
  };
  return *std::ranges::max_element(groups, {}, rank);
}

/// Builds a subtree from the top down: the items are split in two until there is a group for each
/// slot. Returns the index of its root.
std::uint32_t add_node(const Group& all, int depth, std::vector<Bvh::Node>& nodes) {
  constexpr int balanced_from = 32;  // Halving from this depth on bounds the stack.
  IFCSDF_ASSERT(depth < Bvh::max_depth);
  std::array<Group, Bvh::width> groups;
  std::size_t count = 0;
  if (all.items.size() <= Bvh::width) {
    for (Item& item : all.items) groups[count++] = Group{{&item, 1}};
  } else {
    for (groups[count++] = all; count < Bvh::width; ++count) {
      Group& group = next_to_split({groups.data(), count});
      const std::span<Item> items = group.items;
      IFCSDF_ASSERT(items.size() > 1);
      std::size_t left = depth < balanced_from ? split_by_area(items) : 0;
      if (left == 0) left = items.size() / 2;
      group = Group{items.first(left)};
      groups[count] = Group{items.subspan(left)};
    }
  }
  const auto index = static_cast<std::uint32_t>(nodes.size());
  nodes.emplace_back();
  for (std::size_t slot = 0; slot < Bvh::width; ++slot) {
    const Group& group = groups[slot];
    std::uint32_t child = 0;
    if (group.items.size() == 1) child = group.items[0].index | Bvh::leaf_bit;
    if (group.items.size() > 1) child = add_node(group, depth + 1, nodes);
    nodes[index].child[slot] = child;
    for (int axis = 0; axis < 3; ++axis) {
      nodes[index].planes[axis][slot] = group.box.min[axis];
      nodes[index].planes[axis + 3][slot] = group.box.max[axis];
    }
  }
  return index;
}

}  // namespace

Bvh::Bvh(std::span<const Box> boxes, double margin) {
  for (const Box& box : boxes) {
    if (!box.empty()) bounds_.add(box);
  }
  if (bounds_.empty()) return;
  margin += tolerance::bvh_padding * max_component(glm::max(-bounds_.min, bounds_.max));
  bounds_ = bounds_.padded(margin);
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (std::uint32_t i = 0; i < boxes.size(); ++i) {
    if (!boxes[i].empty())
      items.push_back({{glm::vec3{boxes[i].min - margin}, glm::vec3{boxes[i].max + margin}}, i});
  }
  add_node(Group{items}, 0, nodes_);
  nodes_.shrink_to_fit();
}

}  // namespace ifcsdf

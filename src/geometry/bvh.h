// A bounding volume hierarchy (BVH): a tree of boxes that lets a query skip most of the items in
// it. The vector kernels in src/scene walk its nodes directly.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/assert.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {

/// A bounding volume hierarchy with eight children to a node, and one item to a leaf.
/// Its boxes are floats, padded to cover the rounding of any float query that starts inside the
/// root. So keep the items near the origin.
class Bvh {
 public:
  static constexpr int width = 8;
  static constexpr std::uint32_t leaf_bit = 1U << 31;

  /// No path from the root has more nodes.
  static constexpr int max_depth = 64;

  struct alignas(32) Node {
    /// Rows are min x, y, z, then max x, y, z. An unused slot has min > max.
    std::array<std::array<float, width>, 6> planes;
    std::array<std::uint32_t, width> child;  ///< A node, or an item with `leaf_bit` set.

    [[nodiscard]] Box box(int slot) const {
      return {{planes[0][slot], planes[1][slot], planes[2][slot]},
              {planes[3][slot], planes[4][slot], planes[5][slot]}};
    }
  };

  Bvh() = default;

  /// Empty boxes are left out.
  explicit Bvh(std::span<const Box> boxes, double margin = 0);

  static constexpr std::uint32_t no_item = ~0U;

  /// A tree with a new number for each of its items, or `no_item` for one that is removed.
  struct Renumbered {
    const Bvh& bvh;
    std::span<const std::uint32_t> items;
  };

  /// Two trees under one root. Each keeps its shape, and its boxes shrink to the items that are
  /// left, which takes one pass over the nodes.
  [[nodiscard]] static Bvh refitted(const Renumbered& first, const Renumbered& second);

  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  [[nodiscard]] const Box& bounds() const { return bounds_; }

  /// The root is the first.
  [[nodiscard]] const Node* nodes() const { return nodes_.data(); }

  /// Visits each item whose box, and every box above it, `accept` takes.
  template <class Accept, class Visit>
  void search(const Accept& accept, const Visit& visit) const {
    traverse(
        [&](const Node& node, ChildMask& taken) {
          for (int slot = 0; slot < width; ++slot) {
            const Box box = node.box(slot);
            taken[slot] = !box.empty() && accept(box);
          }
        },
        visit);
  }

  /// Stops early once the visitor sets `done`.
  template <class Visit>
  void for_each_overlap(const Box& box, const Visit& visit, const bool& done = false) const {
    const glm::vec3 low = glm::max(box.min, -largest_query);
    const glm::vec3 high = glm::min(box.max, largest_query);
    traverse(
        [&](const Node& node, ChildMask& taken) {
          taken.fill(done ? 0 : 1);
          for (int axis = 0; axis < 3; ++axis) {
            for (int slot = 0; slot < width; ++slot)
              taken[slot] &= static_cast<int>(node.planes[axis][slot] <= high[axis]) &
                             static_cast<int>(node.planes[axis + 3][slot] >= low[axis]);
          }
        },
        visit);
  }

  /// Visits each item whose box is within `radius` of a point, the nearest child of a node first.
  /// The visitor may shrink the radius.
  template <class Visit>
  void for_each_near(glm::dvec3 p, const double& radius, const Visit& visit) const {
    struct Entry {
      std::uint32_t child;
      float squared;
    };
    constexpr float just_under_half = 0.499999F;  // For the rounding of a distance from afar.
    std::array<Entry, max_depth * width> stack;
    int size = empty() ? 0 : 1;
    stack[0] = {0, 0};
    while (size > 0) {
      const Entry next = stack[--size];
      if (next.squared > radius * radius) continue;
      if ((next.child & leaf_bit) != 0) {
        visit(next.child & ~leaf_bit);
        continue;
      }
      const Node& node = nodes_[next.child];
      std::array<float, width> squared{};
      for (int axis = 0; axis < 3; ++axis) {
        const auto at = static_cast<float>(p[axis]);
        for (int slot = 0; slot < width; ++slot) {
          const float gap =
              std::max(node.planes[axis][slot] - at, at - node.planes[axis + 3][slot]);
          squared[slot] += gap * (gap + std::abs(gap)) * just_under_half;
        }
      }
      IFCSDF_ASSERT(size + width <= max_depth * width);
      const int first = size;
      for (int slot = 0; slot < width; ++slot) {
        if (!(squared[slot] <= radius * radius) || node.planes[0][slot] > node.planes[3][slot])
          continue;
        stack[size] = {node.child[slot], squared[slot]};
        if (size > first && stack[size - 1].squared < squared[slot])
          std::swap(stack[size - 1], stack[size]);
        ++size;
      }
    }
  }

  /// Visits each item whose box has a `score` above `least`, the highest child of a node first. The
  /// visitor may raise that. A box must score as much as any within it.
  template <class Score, class Visit>
  void for_each_highest(const Score& score, const double& least, const Visit& visit,
                        std::uint32_t node = 0) const {
    if (empty()) return;
    std::array<double, width> scores{};
    for (int slot = 0; slot < width; ++slot) {
      const Box box = nodes_[node].box(slot);
      scores[slot] = box.empty() ? -infinity : score(box);
    }
    for (;;) {
      const auto highest = std::ranges::max_element(scores);
      if (!(*highest > least)) return;
      *highest = -infinity;
      const std::uint32_t child = nodes_[node].child[highest - scores.begin()];
      (child & leaf_bit) != 0 ? visit(child & ~leaf_bit)
                              : for_each_highest(score, least, visit, child);
    }
  }

  /// The slab test, for a ray that starts near the root and runs along no plane of the axes. It
  /// reaches back to `from`.
  template <class Visit>
  void for_each_along(const Ray& ray, float from, const Visit& visit) const {
    const glm::vec3 origin = ray.origin;
    const glm::vec3 inverse = 1.0 / ray.direction;
    const glm::ivec3 near =
        glm::ivec3{0, 1, 2} + 3 * glm::ivec3{glm::lessThan(inverse, glm::vec3{0})};
    const glm::ivec3 far = glm::ivec3{3, 5, 7} - near;
    traverse(
        [=](const Node& node, ChildMask& taken) {
          for (int slot = 0; slot < width; ++slot) {
            const auto at = [&](glm::ivec3 rows) {
              return (glm::vec3{node.planes[rows.x][slot], node.planes[rows.y][slot],
                                node.planes[rows.z][slot]} -
                      origin) *
                     inverse;
            };
            const glm::vec3 enter = at(near);
            const glm::vec3 leave = at(far);
            taken[slot] =
                static_cast<int>(glm::max(glm::max(enter.x, enter.y), glm::max(enter.z, from)) <=
                                 glm::min(glm::min(leave.x, leave.y), leave.z));
          }
        },
        visit);
  }

 private:
  /// Below the coordinates of an unused slot, so that not even an infinite box overlaps one.
  static constexpr double largest_query = 1e29;

  using ChildMask = std::array<int, width>;

  template <class Test, class Visit>
  void traverse(const Test& test, const Visit& visit) const {
    std::array<std::uint32_t, max_depth * width> stack;
    int size = empty() ? 0 : 1;
    stack[0] = 0;
    while (size > 0) {
      const std::uint32_t next = stack[--size];
      if ((next & leaf_bit) != 0) {
        visit(next & ~leaf_bit);
        continue;
      }
      // Each child is written to the stack, and kept only if it is taken, which needs no branch.
      IFCSDF_ASSERT(size + width <= max_depth * width);
      ChildMask taken;
      test(nodes_[next], taken);
#pragma GCC unroll 8
      for (int slot = width - 1; slot >= 0; --slot) {
        stack[size] = nodes_[next].child[slot];
        size += taken[slot];
      }
    }
  }

  std::vector<Node> nodes_;
  Box bounds_;
};

}  // namespace ifcsdf

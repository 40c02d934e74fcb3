#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "ifcsdf/ray.h"

namespace ifcsdf {

/// A bounding volume hierarchy with eight children to a node, and one item to a leaf.
/// Its boxes are floats, padded to cover the rounding of any float query that starts inside the
/// root. So keep the items near the origin.
class Bvh {
 public:
  static constexpr int width = 8;
  static constexpr std::uint32_t leaf_bit = 1U << 31;

  /// A walk's stack never holds more.
  static constexpr int stack_size = 512;

  struct alignas(32) Node {
    /// Rows are min x, y, z, then max x, y, z. An unused slot has min > max.
    std::array<std::array<float, width>, 6> planes;
    std::array<std::uint32_t, width> child;  ///< A node, or an item with `leaf_bit` set.
  };

  Bvh() = default;

  /// Empty boxes are left out.
  explicit Bvh(std::span<const Box> boxes, double margin = 0);

  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  [[nodiscard]] const Box& bounds() const { return bounds_; }

  /// The root is the first.
  [[nodiscard]] const Node* nodes() const { return nodes_.data(); }

  /// Visits each item whose box, and every box above it, `accept` takes.
  template <class Accept, class Visit>
  void search(const Accept& accept, const Visit& visit) const {
    std::array<std::uint32_t, stack_size> stack;
    int size = empty() ? 0 : 1;
    stack[0] = 0;
    while (size > 0) {
      const Node& node = nodes_[stack[--size]];
      for (int slot = 0; slot < width && node.planes[0][slot] <= node.planes[3][slot]; ++slot) {
        if (!accept(Box{{node.planes[0][slot], node.planes[1][slot], node.planes[2][slot]},
                        {node.planes[3][slot], node.planes[4][slot], node.planes[5][slot]}})) {
          continue;
        }
        if ((node.child[slot] & leaf_bit) != 0) {
          visit(node.child[slot] & ~leaf_bit);
        } else {
          stack[size++] = node.child[slot];
        }
      }
    }
  }

  template <class Visit>
  void for_each_overlap(const Box& box, const Visit& visit) const {
    search([&](const Box& other) { return box.overlaps(other); }, visit);
  }

 private:
  std::vector<Node> nodes_;
  Box bounds_;
};

}  // namespace ifcsdf

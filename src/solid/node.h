// The recipe behind a Solid: a CSG tree whose leaves are shapes, and whose inner nodes are boolean
// operations, affine maps and styles. Subtrees are shared, so it is a directed acyclic graph.
#pragma once

#include "geometry/shape.h"
#include "ifcsdf/solid.h"

namespace ifcsdf {

enum class Operation : std::uint8_t { unite, intersect, subtract };

/// What a Solid points to. Nodes are shared, and a chain of them may be very long, so nothing that
/// walks them recurses.
struct SolidNode {
  /// The most shapes that one solid may expand to.
  static constexpr std::size_t max_shapes = std::size_t{1} << 22;

  /// A Shape has no operands, an Affine and a Style have one, and an Operation has two or more.
  std::variant<Shape, Affine, Style, Operation> content;
  std::vector<Solid> operands;

  const Style* first_style = nullptr;  ///< That of its first shape, which its cut faces take.
  std::uint32_t shape_count = 1;
  bool bounded = true;

  SolidNode() = default;
  SolidNode(const SolidNode&) = delete;
  SolidNode& operator=(const SolidNode&) = delete;
  ~SolidNode();

  [[nodiscard]] static const SolidNode& of(const Solid& solid) { return *solid.node_; }

  /// The operands must not be empty.
  [[nodiscard]] static Solid make(decltype(content) content, std::vector<Solid> operands = {});

  [[nodiscard]] const SolidNode& operand(std::size_t i = 0) const { return of(operands[i]); }

  /// For a bounded solid. They are not tight.
  [[nodiscard]] OrientedBox bounds() const;

 private:
  void find_bounds();

  /// A box takes as much memory as the rest of a node. So a primitive keeps none, nor do a few
  /// placements or styles in a row: `bounds` takes that many steps to work theirs out.
  std::uint8_t steps_to_bounds_ = 0;
  std::unique_ptr<const OrientedBox> kept_bounds_;
};

}  // namespace ifcsdf

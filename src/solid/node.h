// The recipe behind a Solid: a CSG tree whose leaves are shapes, and whose inner nodes are boolean
// operations, affine maps and styles. Subtrees are shared, so it is a directed acyclic graph.
#pragma once

#include "geometry/shape.h"
#include "ifcsdf/solid.h"

namespace ifcsdf {

enum class Operation : std::uint8_t { unite, intersect, subtract };

/// What a Solid points to. Nodes are shared, and a chain of them may be very long, so nothing that
/// walks them recurses.
///
/// A node holds a Shape and no operand, an Affine or a Style and one operand, or an Operation and
/// two or more. Each kind is allocated at its own size, since a model has millions.
struct SolidNode {
  /// The most shapes that one solid may expand to.
  static constexpr std::size_t max_shapes = std::size_t{1} << 22;

  [[nodiscard]] static const SolidNode& of(const Solid& solid) { return *solid.node_; }

  /// Operands must not be empty.
  [[nodiscard]] static Solid make(Shape shape);
  [[nodiscard]] static Solid make(const Affine& map, Solid operand);
  [[nodiscard]] static Solid make(const Style& style, Solid operand);
  [[nodiscard]] static Solid make(Operation operation, std::vector<Solid> operands);

  SolidNode(const SolidNode&) = delete;
  SolidNode& operator=(const SolidNode&) = delete;

  /// Null if it holds another kind of thing.
  template <class Content>
  [[nodiscard]] const Content* get() const;

  [[nodiscard]] std::span<const Solid> operands() const;
  [[nodiscard]] const SolidNode& operand(std::size_t i = 0) const { return of(operands()[i]); }

  /// For a bounded solid. They are not tight.
  [[nodiscard]] OrientedBox bounds() const;

  const Style* first_style = nullptr;  ///< That of its first shape, which its cut faces take.
  std::uint32_t shape_count = 1;
  bool bounded = true;
  std::uint8_t flaws = 0;  ///< Each `Shell::Flaw` of any shell in it.

 private:
  template <class Content>
  struct With;

  template <class Content>
  static constexpr std::uint8_t kind_of = std::is_same_v<Content, Shape>    ? 0
                                          : std::is_same_v<Content, Affine> ? 1
                                          : std::is_same_v<Content, Style>  ? 2
                                                                            : 3;

  explicit SolidNode(std::uint8_t kind) : kind_{kind} {}
  ~SolidNode() = default;

  [[nodiscard]] static Solid finish(std::shared_ptr<SolidNode> node);
  void find_bounds();
  static void release(std::span<Solid> operands);

  std::uint8_t kind_;

  /// A box would double a node's size. So a primitive keeps none, nor do a few placements or styles
  /// in a row: `bounds` takes this many steps to work theirs out.
  std::uint8_t steps_to_bounds_ = 0;
  std::unique_ptr<const OrientedBox> kept_bounds_;
};

[[nodiscard]] inline std::uint8_t flaws_of(const Solid& solid) {
  return solid.empty() ? 0 : SolidNode::of(solid).flaws;
}

template <class Content>
struct SolidNode::With : SolidNode {
  using Operands = std::conditional_t<std::is_same_v<Content, Operation>, std::vector<Solid>,
                                      std::array<Solid, std::is_same_v<Content, Shape> ? 0 : 1>>;

  With(Content given, Operands of)
      : SolidNode{kind_of<Content>}, content{std::move(given)}, children{std::move(of)} {}
  With(const With&) = delete;
  With& operator=(const With&) = delete;
  ~With() { release(children); }

  Content content;
  [[no_unique_address]] Operands children;
};

template <class Content>
const Content* SolidNode::get() const {
  return kind_ == kind_of<Content> ? &static_cast<const With<Content>*>(this)->content : nullptr;
}

}  // namespace ifcsdf

#include "solid/csg.h"

#include <algorithm>
#include <bit>
#include <set>
#include <tuple>

#include "base/assert.h"
#include "solid/interned_nodes.h"

namespace ifcsdf {
namespace {

/// In metres, and again as a share of the size. Room around a solid's box, so that the ends of a
/// half-space's face lie well clear of the solid.
constexpr double clip_margin = 1e-3;

/// A node with all that its ancestors do to it.
struct PendingNode {
  const SolidNode* node;
  Affine map;
  Box clip;
  const Style* style;
  bool style_is_final;  ///< In a cutter, whose own styles do not show.
  bool negated;
  bool adds_material;
  std::uint32_t gate;

  /// Two with the same are one input of one gate. Only `clip` may differ, and either is valid.
  [[nodiscard]] auto identity(InternedNodes& interned) const {
    return std::tuple{&interned.first_like(*node),
                      gate,
                      std::bit_cast<std::array<double, 12>>(map),
                      negated,
                      adds_material,
                      style,
                      style_is_final};
  }
};

/// The box of what the node holds within `clip`.
Box clipped_bounds(const SolidNode* node, Affine map, const Box& clip) {
  if (node->bounded) return intersection(node->bounds().bounds(map), clip);
  for (; node->operands().size() == 1; node = &node->operand()) {
    if (const auto* inner = node->get<Affine>()) map = map * *inner;
  }
  const auto* shape = node->get<Shape>();
  return shape != nullptr ? bounds_within(*shape, map, clip) : clip;
}

/// The least width of a bounded node's box, once it is mapped.
double thickness_of(const SolidNode& node, const Affine& map) {
  const glm::dmat3 normals = glm::transpose(glm::inverse(map.linear * node.bounds().frame.axes));
  const glm::dvec3 size = node.bounds().box.size();
  return std::min({size.x / glm::length(normals[0]), size.y / glm::length(normals[1]),
                   size.z / glm::length(normals[2])});
}

}  // namespace

const Shell* Csg::Leaf::shell() const {
  const auto* shared = std::get_if<SharedShell>(shape);
  return shared != nullptr ? shared->get() : nullptr;
}

Csg::Csg(Solid solid, double precision) : solid_{std::move(solid)}, precision_{precision} {
  IFCSDF_EXPECT(!solid_.empty() && solid_.bounded());
  flatten();
  leaves_.shrink_to_fit();
  for (const Leaf& leaf : leaves_) {
    ++gates_[leaf.gate].inputs;
    gates_[leaf.gate].true_by_default += leaf.negated ? 1 : 0;
  }
  for (std::size_t i = gates_.size(); i-- > 1;) {
    IFCSDF_ASSERT(gates_[i].parent < i);
    ++gates_[gates_[i].parent].inputs;
    gates_[gates_[i].parent].true_by_default += gates_[i].value(0) ? 1 : 0;
  }
  if (leaves_.size() == 1) return;
  const Style* const first = std::ranges::find(leaves_, true, &Leaf::adds_material)->style;
  has_mixed_styles_ = std::ranges::any_of(
      leaves_, [&](const Leaf& leaf) { return leaf.adds_material && leaf.style != first; });
  std::vector<Box> boxes;
  for (const Leaf& leaf : leaves_) boxes.push_back(leaf.box);
  index_ = Bvh{boxes};
}

void Csg::flatten() {
  const SolidNode& root = SolidNode::of(solid_);
  const auto with_margin = [&](const Box& box) {
    return box.empty() ? Box{} : box.padded(clip_margin + clip_margin * max_component(box.size()));
  };
  gates_.push_back({0, true});
  std::vector<PendingNode> stack{{&root, Affine::into(root.bounds().frame),
                                  with_margin(root.bounds().box), nullptr, false, false, true, 0}};
  InternedNodes interned;
  std::set<decltype(stack[0].identity(interned))> seen;
  while (!stack.empty()) {
    PendingNode pending = stack.back();
    stack.pop_back();
    for (; pending.node->operands().size() == 1; pending.node = &pending.node->operand()) {
      if (const auto* map = pending.node->get<Affine>()) pending.map = pending.map * *map;
      if (const auto* style = pending.node->get<Style>();
          style != nullptr && !pending.style_is_final) {
        pending.style = style;
      }
    }
    // AND and OR are idempotent, and each copy of an operand would be compared with all others.
    const bool is_alone = stack.empty() && leaves_.empty();
    if (!is_alone && !seen.insert(pending.identity(interned)).second) continue;
    const SolidNode& node = *pending.node;
    if (const auto* shape = node.get<Shape>()) {
      const Box bounds = node.bounded ? node.bounds().bounds(pending.map)
                                      : bounds_within(*shape, pending.map, pending.clip);
      leaves_.push_back({shape, pending.map, pending.map.inverse(), pending.clip,
                         intersection(bounds.padded(8 * precision_), pending.clip), pending.style,
                         pending.gate, pending.negated, pending.adds_material});
      // The two sides of such a cutter coincide, so it takes nothing away.
      if (pending.negated && node.bounded && thickness_of(node, pending.map) <= precision_)
        leaves_.back().box = {};
      continue;
    }
    const Operation operation = *node.get<Operation>();
    const bool needs_all = (operation != Operation::unite) != pending.negated;
    if (needs_all != gates_[pending.gate].needs_all) {
      gates_.push_back({pending.gate, needs_all});
      pending.gate = static_cast<std::uint32_t>(gates_.size() - 1);
    }
    const std::size_t limiting = operation == Operation::intersect  ? 2
                                 : operation == Operation::subtract ? 1
                                                                    : 0;
    for (std::size_t i = limiting; i-- > 0;) {
      pending.clip = intersection(pending.clip,
                                  with_margin(clipped_bounds(&node.operand(i), pending.map,
                                                             pending.clip.padded(8 * precision_))));
    }
    const std::size_t host = operation == Operation::intersect && !node.operand().bounded ? 1 : 0;
    for (std::size_t i = node.operands().size(); i-- > 0;) {
      PendingNode& next = stack.emplace_back(pending);
      next.node = &node.operand(i);
      if (operation != Operation::unite && i != host) next.adds_material = false;
      if (i == 0 || operation == Operation::unite) continue;
      if (!pending.style_is_final && node.first_style != nullptr) next.style = node.first_style;
      if (operation == Operation::subtract) {
        next.style_is_final = true;
        next.negated = !pending.negated;
      }
    }
  }
}

bool Csg::evaluate(std::span<const std::uint32_t> inside) const {
  thread_local std::vector<int> change;
  if (change.size() < gates_.size()) change.resize(gates_.size());
  const auto toggle = [&](std::uint32_t leaf, int direction) {
    const int step = leaves_[leaf].negated ? -direction : direction;
    for (std::uint32_t gate = leaves_[leaf].gate;; gate = gates_[gate].parent) {
      const bool before = gates_[gate].value(change[gate]);
      change[gate] += step;
      if (gate == 0 || gates_[gate].value(change[gate]) == before) break;
    }
  };
  for (const std::uint32_t leaf : inside) toggle(leaf, 1);
  const bool result = gates_[0].value(change[0]);
  for (const std::uint32_t leaf : inside) toggle(leaf, -1);
  IFCSDF_ASSERT(change[0] == 0);  // The scratch is left clean for the next query.
  return result;
}

bool Csg::contains(glm::dvec3 p) const {
  thread_local std::vector<std::uint32_t> inside;
  inside.clear();
  for_each_leaf_near({p, p}, [&](std::uint32_t leaf) {
    if (leaves_[leaf].contains(p)) inside.push_back(leaf);
  });
  return evaluate(inside);
}

const Style* Csg::style_of_cut(const Leaf& cutter, glm::dvec3 p) const {
  if (!has_mixed_styles_) return cutter.style;
  std::size_t first = leaves_.size();
  for_each_leaf_near({p, p}, [&](std::uint32_t leaf) {
    if (leaf < first && leaves_[leaf].adds_material && leaves_[leaf].contains(p)) first = leaf;
  });
  return first < leaves_.size() ? leaves_[first].style : cutter.style;
}

bool Csg::clips_all(const Leaf& leaf) const {
  return leaf.gate == 0 && std::holds_alternative<HalfSpace>(*leaf.shape);
}

}  // namespace ifcsdf

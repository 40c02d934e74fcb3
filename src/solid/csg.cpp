#include "solid/csg.h"

namespace ifcsdf {
namespace {

/// A node with all that its ancestors do to it.
struct Visit {
  const SolidNode* node;
  Affine map;
  Box clip;
  const Style* style;
  bool style_is_final;  ///< In a cutter, whose own styles do not show.
  bool negated;
  bool adds_material;
  std::uint32_t gate;
};

/// The box of what the node holds within `clip`.
Box reach(const SolidNode* node, Affine map, const Box& clip) {
  if (node->bounds) return intersection(node->bounds->bounds(map), clip);
  for (; node->operands.size() == 1; node = &node->operand()) {
    if (const auto* inner = std::get_if<Affine>(&node->content)) map = map * *inner;
  }
  const auto* shape = std::get_if<Shape>(&node->content);
  return shape != nullptr ? bounds_within(*shape, map, clip) : clip;
}

}  // namespace

const Shell* Csg::Leaf::shell() const {
  const auto* shared = std::get_if<SharedShell>(shape);
  return shared != nullptr ? shared->get() : nullptr;
}

Csg::Csg(Solid solid, double precision) : solid_{std::move(solid)}, precision_{precision} {
  flatten();
  for (const Leaf& leaf : leaves_) {
    ++gates_[leaf.gate].inputs;
    gates_[leaf.gate].idle_true += leaf.negated ? 1 : 0;
  }
  for (std::size_t i = gates_.size(); i-- > 1;) {
    ++gates_[gates_[i].parent].inputs;
    gates_[gates_[i].parent].idle_true += gates_[i].value(0) ? 1 : 0;
  }
  if (leaves_.size() == 1) return;
  std::vector<Box> boxes;
  for (const Leaf& leaf : leaves_) boxes.push_back(leaf.box);
  index_ = Bvh{boxes};
}

void Csg::flatten() {
  const SolidNode& root = SolidNode::of(solid_);
  const auto roomy = [&](const Box& box) {
    return box.empty() ? Box{} : box.padded(1e-3 + 1e-3 * max_component(box.size()));
  };
  gates_.push_back({0, true});
  std::vector<Visit> stack{{&root, Affine::into(root.bounds->frame), roomy(root.bounds->box),
                            nullptr, false, false, true, 0}};
  while (!stack.empty()) {
    Visit visit = stack.back();
    stack.pop_back();
    for (; visit.node->operands.size() == 1; visit.node = &visit.node->operand()) {
      if (const auto* map = std::get_if<Affine>(&visit.node->content)) visit.map = visit.map * *map;
      if (const auto* style = std::get_if<Style>(&visit.node->content);
          style != nullptr && !visit.style_is_final) {
        visit.style = style;
      }
    }
    const SolidNode& node = *visit.node;
    if (const auto* shape = std::get_if<Shape>(&node.content)) {
      const Box own = node.bounds ? node.bounds->bounds(visit.map)
                                  : bounds_within(*shape, visit.map, visit.clip);
      leaves_.push_back({shape, visit.map, visit.map.inverse(), visit.clip,
                         intersection(own.padded(8 * precision_), visit.clip), visit.style,
                         visit.gate, visit.negated, visit.adds_material});
      continue;
    }
    const Operation operation = std::get<Operation>(node.content);
    const bool needs_all = (operation != Operation::unite) != visit.negated;
    if (needs_all != gates_[visit.gate].needs_all) {
      gates_.push_back({visit.gate, needs_all});
      visit.gate = static_cast<std::uint32_t>(gates_.size() - 1);
    }
    const std::size_t limiting = operation == Operation::intersect  ? 2
                                 : operation == Operation::subtract ? 1
                                                                    : 0;
    for (std::size_t i = limiting; i-- > 0;) {
      visit.clip = intersection(
          visit.clip, roomy(reach(&node.operand(i), visit.map, visit.clip.padded(8 * precision_))));
    }
    const std::size_t host = operation == Operation::intersect && !node.operand().bounds ? 1 : 0;
    for (std::size_t i = node.operands.size(); i-- > 0;) {
      Visit& next = stack.emplace_back(visit);
      next.node = &node.operand(i);
      if (operation != Operation::unite && i != host) next.adds_material = false;
      if (i == 0 || operation == Operation::unite) continue;
      if (!visit.style_is_final && node.first_style != nullptr) next.style = node.first_style;
      if (operation == Operation::subtract) {
        next.style_is_final = true;
        next.negated = !visit.negated;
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

bool Csg::clips_all(const Leaf& leaf) const {
  return leaf.gate == 0 && std::holds_alternative<HalfSpace>(*leaf.shape);
}

}  // namespace ifcsdf

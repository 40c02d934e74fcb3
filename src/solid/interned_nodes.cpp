#include "solid/interned_nodes.h"

#include <bit>

#include "base/bytes.h"

namespace ifcsdf {
namespace {

template <class Item>
void append_list(std::string& bytes, std::span<const Item> items) {
  append_bytes(bytes, items.size());
  bytes += bytes_of(items);
}

/// What is shared by pointer is the same only if it is one object.
std::uintptr_t identity_of(const void* object) { return std::bit_cast<std::uintptr_t>(object); }

void put_shape(std::string& bytes, const Primitive auto& primitive) {
  append_bytes(bytes, primitive);
}

void put_shape(std::string& /*bytes*/, const HalfSpace& /*half_space*/) {}

void put_shape(std::string& bytes, const Prism& prism) {
  append_list<Segment>(bytes, prism.region->border());
}

void put_shape(std::string& bytes, const Extrusion& extrusion) {
  append_list<Segment>(bytes, extrusion.region->border());
  append_bytes(bytes, extrusion.offset);
}

void put_shape(std::string& bytes, const Revolution& revolution) {
  append_list<Segment>(bytes, revolution.region->border());
  append_bytes(bytes, revolution.sweep);
}

void put_shape(std::string& bytes, const Tube& tube) {
  append_list<Segment>(bytes, tube.directrix);
  append_bytes(bytes, tube.radius, tube.inner_radius, tube.closed);
}

void put_shape(std::string& bytes, const SharedShell& shell) {
  append_list<glm::dvec3>(bytes, shell->corners);
  append_list<Shell::Polygon>(bytes, shell->polygons);
  append_bytes(bytes, shell->cap_count, shell->kind, shell->flaws, shell->manifold, shell->oriented,
               shell->precision, identity_of(shell->curved.get()),
               identity_of(shell->source.get()));
}

}  // namespace

void InternedNodes::serialise(const SolidNode& node, std::string& bytes) const {
  bytes.clear();
  if (const auto* shape = node.get<Shape>()) {
    append_bytes(bytes, 's', shape->index());
    std::visit([&](const auto& each) { put_shape(bytes, each); }, *shape);
  } else if (const auto* map = node.get<Affine>()) {
    append_bytes(bytes, 'a', *map);
  } else if (const auto* style = node.get<Style>()) {
    append_bytes(bytes, 'c', style->colour.has_value(), style->colour.value_or(glm::dvec3{0}),
                 style->transparency, identity_of(style->texture.get()),
                 identity_of(style->back.get()));
  } else {
    append_bytes(bytes, 'o', *node.get<Operation>());
  }
  for (const Solid& operand : node.operands())
    append_bytes(bytes, identity_of(first_.at(&SolidNode::of(operand))));
}

const SolidNode* InternedNodes::intern(const SolidNode& node) {
  serialise(node, own_bytes_);
  const std::size_t hash = std::hash<std::string>{}(own_bytes_);
  for (auto [known, end] = by_hash_.equal_range(hash); known != end; ++known) {
    serialise(*known->second, other_bytes_);
    if (other_bytes_ == own_bytes_) return known->second;
  }
  return by_hash_.emplace(hash, &node)->second;
}

const SolidNode& InternedNodes::first_like(const SolidNode& root) {
  for (std::vector<const SolidNode*> stack{&root}; !stack.empty();) {
    const SolidNode& node = *stack.back();
    const std::size_t depth = stack.size();
    if (!first_.contains(&node)) {
      for (const Solid& operand : node.operands()) {
        if (!first_.contains(&SolidNode::of(operand))) stack.push_back(&SolidNode::of(operand));
      }
      if (stack.size() > depth) continue;
      first_.emplace(&node, intern(node));
    }
    stack.pop_back();
  }
  return *first_.at(&root);
}

}  // namespace ifcsdf

#include "solid/interned_nodes.h"

#include <bit>

namespace ifcsdf {
namespace {

/// For types with no padding.
template <class... Values>
void put(std::string& bytes, const Values&... values) {
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
}

template <class Item>
void put_list(std::string& bytes, std::span<const Item> items) {
  put(bytes, items.size());
  bytes.append(reinterpret_cast<const char*>(items.data()), items.size_bytes());
}

/// What is shared by pointer is the same only if it is one object.
std::uintptr_t identity_of(const void* object) { return std::bit_cast<std::uintptr_t>(object); }

void put_shape(std::string& bytes, const Primitive auto& primitive) { put(bytes, primitive); }

void put_shape(std::string& /*bytes*/, const HalfSpace& /*half_space*/) {}

void put_shape(std::string& bytes, const Prism& prism) {
  put_list<Segment>(bytes, prism.region->border());
}

void put_shape(std::string& bytes, const Extrusion& extrusion) {
  put_list<Segment>(bytes, extrusion.region->border());
  put(bytes, extrusion.offset);
}

void put_shape(std::string& bytes, const Revolution& revolution) {
  put_list<Segment>(bytes, revolution.region->border());
  put(bytes, revolution.sweep);
}

void put_shape(std::string& bytes, const Tube& tube) {
  put_list<Segment>(bytes, tube.directrix);
  put(bytes, tube.radius, tube.inner_radius, tube.closed);
}

void put_shape(std::string& bytes, const SharedShell& shell) {
  put_list<glm::dvec3>(bytes, shell->corners);
  put_list<Shell::Polygon>(bytes, shell->polygons);
  put(bytes, shell->cap_count, shell->kind, shell->flaws, shell->manifold, shell->oriented,
      shell->precision, identity_of(shell->curved.get()), identity_of(shell->source.get()));
}

}  // namespace

void InternedNodes::serialise(const SolidNode& node, std::string& bytes) const {
  bytes.clear();
  if (const auto* shape = node.get<Shape>()) {
    put(bytes, 's', shape->index());
    std::visit([&](const auto& each) { put_shape(bytes, each); }, *shape);
  } else if (const auto* map = node.get<Affine>()) {
    put(bytes, 'a', *map);
  } else if (const auto* style = node.get<Style>()) {
    put(bytes, 'c', style->colour.has_value(), style->colour.value_or(glm::dvec3{0}),
        style->transparency, identity_of(style->texture.get()), identity_of(style->back.get()));
  } else {
    put(bytes, 'o', *node.get<Operation>());
  }
  for (const Solid& operand : node.operands())
    put(bytes, identity_of(first_.at(&SolidNode::of(operand))));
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

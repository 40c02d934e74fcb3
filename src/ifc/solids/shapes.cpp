#include "ifc/solids/shapes.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ifc/limits.h"
#include "ifc/solids/items.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {
namespace {

void drop_unbounded(std::span<const Attribute> items, Context& context) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (context.operands[i].empty() || context.operands[i].bounded()) continue;
    context.notes.add(items[i].entity(), "it is unbounded", Status::partial);
    context.operands[i] = {};
  }
}

Shape refusal(Entity entity, std::string_view cause) {
  Shape shape{.refused = true};
  shape.notes.add(entity, cause, Status::partial);
  return shape;
}

}  // namespace

/// An entity that waits for the shapes of its operands.
struct Shapes::Pending {
  explicit Pending(Entity of) : entity{of}, builder{builder_for(of)} {
    for (int i = 0; i < builder.operand_count; ++i) {
      const Attribute attribute = entity[builder.first_operand + i];
      if (!attribute.value().is_list()) {
        references.push_back(attribute);
        continue;
      }
      for (const Attribute item : attribute) references.push_back(item);
    }
  }

  Entity entity;
  Builder builder;
  std::vector<Attribute> references;
  std::vector<const Shape*> operands;  ///< Null for a dangling reference.
  Notes notes;
};

Shapes::Shapes(const Document& document, Shared& shared)
    : shared_{shared},
      instance_limit_{limits::instances_in_element + document.file().records().size()} {}

const Shape& Shapes::of(Entity entity) {
  if (const Shape* known = memo_.find(entity)) return *known;
  std::vector<Pending> stack;
  std::unordered_set<std::uint64_t> entered;
  stack.emplace_back(entity);
  while (true) {
    Pending& top = stack.back();
    const Shape* latest = top.operands.empty() ? nullptr : top.operands.back();
    // Stopping at the first refusal gives the same reason whichever thread came first.
    const bool refused = latest != nullptr && latest->refused;
    if (refused || top.operands.size() == top.references.size()) {
      const Shape& shape = memo_.keep(top.entity, refused ? *latest : build(top));
      stack.pop_back();
      if (stack.empty()) return shape;
      stack.back().operands.push_back(&shape);
      continue;
    }
    std::optional<Entity> operand;
    top.notes.attempt([&] { operand = top.references[top.operands.size()].entity(); });
    if (const Shape* known = operand ? memo_.find(*operand) : nullptr;
        known != nullptr || !operand) {
      top.operands.push_back(known);
    } else if (*operand == entity || !entered.insert(operand->id()).second) {
      top.operands.push_back(&memo_.keep(*operand, cycle(stack, *operand)));
    } else {
      stack.emplace_back(*operand);
    }
  }
}

Shape Shapes::cycle(std::span<const Pending> stack, Entity repeated) {
  // The lowest number names the cycle, wherever it was entered.
  Entity lowest = repeated;
  for (auto pending = stack.rbegin(); pending->entity != repeated; ++pending) {
    if (pending->entity.id() < lowest.id()) lowest = pending->entity;
  }
  return refusal(lowest, "it contains itself, in a cycle");
}

Shape Shapes::build(Pending& pending) {
  const Entity entity = pending.entity;
  Shape shape{.instances = pending.builder.operand_count == 0 ? 1U : 0U};
  Context context{shared_};
  context.notes = std::move(pending.notes);
  for (const Shape* operand : pending.operands) {
    context.operands.push_back(operand != nullptr ? operand->solid : Solid{});
    if (operand == nullptr) continue;
    context.notes.add(operand->notes);
    shape.instances += operand->instances;
    shape.mapped_nesting = std::max(shape.mapped_nesting, operand->mapped_nesting);
  }
  if (entity.is(IfcMappedItem) && ++shape.mapped_nesting > limits::mapped_nesting) {
    return refusal(entity, fmt::format("it is past the limit of {} on the nesting of mapped items",
                                       limits::mapped_nesting));
  }
  if (shape.instances > instance_limit_) {
    return refusal(entity, fmt::format("it is past the limit of {} instances in one element",
                                       instance_limit_));
  }
  if (entity.is(IfcRepresentation)) drop_unbounded(pending.references, context);

  context.notes.attempt([&] {
    shape.solid = blaming(entity, [&] { return pending.builder.build(entity, context); });
  });
  const Style* style = shared_.styles.of_item(entity);
  if (style != nullptr && !shape.solid.empty()) shape.solid = shape.solid.styled(*style);
  shape.notes = std::move(context.notes);
  return shape;
}

}  // namespace ifcsdf::ifc

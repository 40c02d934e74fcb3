#include "ifc/solids/item_cache.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/assert.h"
#include "ifc/limits.h"
#include "ifc/solids/items.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {
namespace {

void drop_unbounded(std::span<const Attribute> items, ItemContext& context) {
  IFCSDF_EXPECT(items.size() == context.operands.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (context.operands[i].empty() || context.operands[i].bounded()) continue;
    context.diagnostics.add(items[i].entity(), "it is unbounded", Status::partial);
    context.operands[i] = {};
  }
}

BuiltItem refusal(Entity entity, std::string_view cause) {
  BuiltItem built{.refused = true};
  built.diagnostics.add(entity, cause, Status::partial);
  return built;
}

}  // namespace

/// An entity that waits for its operands to be built.
struct ItemCache::Pending {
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
  std::vector<const BuiltItem*> operands;  ///< Null for a dangling reference.
  Diagnostics diagnostics;
};

ItemCache::ItemCache(const Document& document, ModelContext& model, const Materials& materials,
                     Constituents constituents)
    : model_{model},
      materials_{materials},
      constituents_{std::move(constituents)},
      instance_limit_{limits::instances_in_element + document.file().records().size()},
      cache_{document} {}

const BuiltItem& ItemCache::of(Entity entity) {
  if (const BuiltItem* known = cache_.find(entity)) return *known;
  std::vector<Pending> stack;
  std::unordered_set<std::uint64_t> entered;
  stack.emplace_back(entity);
  while (true) {
    Pending& top = stack.back();
    const BuiltItem* latest = top.operands.empty() ? nullptr : top.operands.back();
    // Stopping at the first refusal gives the same reason whichever thread came first.
    const bool refused = latest != nullptr && latest->refused;
    if (refused || top.operands.size() == top.references.size()) {
      const BuiltItem& built = cache_.insert(top.entity, refused ? *latest : build(top));
      stack.pop_back();
      if (stack.empty()) return built;
      stack.back().operands.push_back(&built);
      continue;
    }
    std::optional<Entity> operand;
    top.diagnostics.attempt([&] { operand = top.references[top.operands.size()].entity(); });
    if (const BuiltItem* known = operand ? cache_.find(*operand) : nullptr;
        known != nullptr || !operand) {
      top.operands.push_back(known);
    } else if (*operand == entity || !entered.insert(operand->id()).second) {
      top.operands.push_back(&cache_.insert(*operand, cycle(stack, *operand)));
    } else {
      stack.emplace_back(*operand);
    }
  }
}

BuiltItem ItemCache::cycle(std::span<const Pending> stack, Entity repeated) {
  IFCSDF_EXPECT(std::ranges::find(stack, repeated, &Pending::entity) != stack.end());
  // The lowest number names the cycle, wherever it was entered.
  Entity lowest = repeated;
  for (auto pending = stack.rbegin(); pending->entity != repeated; ++pending) {
    if (pending->entity.id() < lowest.id()) lowest = pending->entity;
  }
  return refusal(lowest, "it contains itself, in a cycle");
}

BuiltItem ItemCache::build(Pending& pending) {
  const Entity entity = pending.entity;
  BuiltItem built{.instances = pending.builder.operand_count == 0 ? 1U : 0U};
  ItemContext context{model_};
  context.diagnostics = std::move(pending.diagnostics);
  for (const BuiltItem* operand : pending.operands) {
    context.operands.push_back(operand != nullptr ? operand->solid : Solid{});
    if (operand == nullptr) continue;
    context.diagnostics.add(operand->diagnostics);
    built.instances += operand->instances;
    built.mapped_nesting = std::max(built.mapped_nesting, operand->mapped_nesting);
  }
  if (entity.is(IfcMappedItem) && ++built.mapped_nesting > limits::mapped_nesting) {
    return refusal(entity, fmt::format("it is past the limit of {} on the nesting of mapped items",
                                       limits::mapped_nesting));
  }
  if (built.instances > instance_limit_) {
    return refusal(entity, fmt::format("it is past the limit of {} instances in one element",
                                       instance_limit_));
  }
  if (entity.is(IfcRepresentation)) drop_unbounded(pending.references, context);

  context.diagnostics.attempt([&] {
    built.solid =
        with_error_context(entity, [&] { return pending.builder.build(entity, context); });
  });
  SharedStyle style = model_.styles.of(entity);
  if (!style && !constituents_.empty()) style = materials_.style_by_aspect(entity, constituents_);
  if (style != nullptr && !built.solid.empty()) built.solid = built.solid.styled(*style);
  built.diagnostics = std::move(context.diagnostics);
  return built;
}

}  // namespace ifcsdf::ifc

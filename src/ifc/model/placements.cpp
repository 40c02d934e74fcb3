#include "ifc/model/placements.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/assert.h"
#include "base/words.h"
#include "ifc/axes.h"
#include "ifc/model/grids.h"

namespace ifcsdf::ifc {
namespace {

/// IFC4X3 gave every placement a PlacementRelTo, before its own attributes.
int first_grid_attribute(Entity placement) {
  const std::optional<Entity> first = placement[0].find();
  return first && first->is(IfcVirtualGridIntersection) ? 0 : 1;
}

}  // namespace

Placement PlacementNode::in(const PlacementNode& other) const {
  Placement mine;
  Placement theirs;
  for (const PlacementNode *a = this, *b = &other; a != b;) {
    IFCSDF_ASSERT(a != nullptr && b != nullptr);  // Both are in the tree of one world frame.
    if (a->depth >= b->depth) {
      mine = a->local * mine;
      a = a->parent;
    } else {
      theirs = b->local * theirs;
      b = b->parent;
    }
  }
  return {theirs.to_local(mine.origin), glm::transpose(theirs.axes) * mine.axes};
}

PlacementTree::PlacementTree(const Document& document, ModelContext& model)
    : model_{model}, curve_owners_{document}, cache_{document} {
  for (const int list : {7, 8, 9}) grids_.emplace_back(document, IfcGrid, list);
}

const PlacementNode& PlacementTree::of(Entity product) {
  if (!product[5]) return world_;
  std::vector<Entity> chain;
  std::unordered_set<std::uint64_t> entered;
  const PlacementNode* frame = nullptr;
  try {
    for (std::optional<Entity> next = product[5].entity(IfcObjectPlacement);
         (frame = next ? cache_.find(*next) : &world_) == nullptr; next = parent_of(*next)) {
      // Chains are short but for cycles, so only long ones are watched.
      if (chain.size() > 8 && !entered.insert(next->id()).second) {
        const auto cycle = std::find(chain.rbegin(), chain.rend(), *next) + 1;
        std::ranges::min_element(chain.rbegin(), cycle, {}, &Entity::id)
            ->fail("it is placed relative to itself, in a cycle");
      }
      chain.push_back(*next);
    }
  } catch (const EntityError& error) {
    for (const Entity placement : chain) cache_.insert(placement, {.failure = error.what()});
    throw;
  }
  for (; !chain.empty(); chain.pop_back()) {
    frame = &cache_.insert(chain.back(), child_frame(*frame, chain.back()));
  }
  if (!frame->failure.empty()) throw EntityError{frame->failure};
  return *frame;
}

std::optional<Entity> PlacementTree::parent_of(Entity placement) const {
  if (placement.is(IfcGridPlacement)) {
    const Entity crossing = placement[first_grid_attribute(placement)].entity();
    for (const InverseAttribute& grids : grids_) {
      const std::optional<Entity> grid = grids.first(crossing[0][0].entity(IfcGridAxis));
      if (grid && (*grid)[5]) return (*grid)[5].entity(IfcObjectPlacement);
    }
    if (first_grid_attribute(placement) == 0) return {};
  }
  if (placement.is(IfcLinearPlacement)) return curve_owners_.parent_of(placement);
  if (!placement[0]) return {};
  return placement[0].entity(IfcObjectPlacement);
}

Placement PlacementTree::local_axes(Entity placement, const PlacementNode& parent,
                                    ItemContext& context) {
  if (placement.is(IfcLocalPlacement)) return read_axes(placement[1]);
  if (placement.is(IfcGridPlacement)) {
    const int first = first_grid_attribute(placement);
    return read_grid_axes(placement[first], placement[first + 1], context);
  }
  const auto [local, is_contradicted] = read_linear_placement(placement, parent.world, context);
  if (is_contradicted) {
    const std::lock_guard lock{noting_};
    contradicted_.insert(placement.id());
  }
  return local;
}

void PlacementTree::warn_of_contradictions(Diagnostics& warnings) const {
  if (contradicted_.empty()) return;
  warnings.add(fmt::format(
      "#{} IfcLinearPlacement: its CartesianPosition contradicts its place on its curve, and the "
      "place on the curve is used{}",
      *contradicted_.begin(),
      contradicted_.size() > 1 ? fmt::format(" ({} such in all)", grouped(contradicted_.size()))
                               : ""));
}

PlacementNode PlacementTree::child_frame(const PlacementNode& parent, Entity placement) {
  if (!parent.failure.empty()) return {.failure = parent.failure};
  try {
    ItemContext context{model_};
    const Placement local =
        with_error_context(placement, [&] { return local_axes(placement, parent, context); });
    context.diagnostics.add(parent.diagnostics);
    return {local, parent.world * local,          &parent, parent.depth + 1,
            {},    std::move(context.diagnostics)};
  } catch (const EntityError& error) {
    return {.failure = error.what()};
  }
}

}  // namespace ifcsdf::ifc

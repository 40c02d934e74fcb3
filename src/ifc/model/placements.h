// Reads where products stand. Each placement is relative to another, so together they form a tree
// whose root is the world.
#pragma once

#include <mutex>
#include <set>

#include "ifc/context.h"
#include "ifc/inverse_attribute.h"
#include "ifc/model/linear_placements.h"

namespace ifcsdf::ifc {

/// An IfcObjectPlacement in its chain.
struct PlacementNode {
  Placement local{};
  Placement world{};
  const PlacementNode* parent = nullptr;  ///< Null for the world frame.
  std::size_t depth = 0;
  std::string failure{};
  Diagnostics diagnostics{};  ///< Its own and those of its ancestors.

  /// This frame in another's coordinates. It is composed through their common ancestor, so that it
  /// keeps its digits however far from the origin they are.
  [[nodiscard]] Placement in(const PlacementNode& other) const;
};

/// Works out each object placement once, for any number of threads, and without recursion.
class PlacementTree {
 public:
  PlacementTree(const Document& document, ModelContext& model);

  /// That of an IfcProduct. Throws EntityError if its chain is broken or has a cycle.
  [[nodiscard]] const PlacementNode& of(Entity product);

  /// About all the placements that were asked for. No other call may run beside it.
  void warn_of_contradictions(Diagnostics& warnings) const;

 private:
  [[nodiscard]] Placement local_axes(Entity placement, const PlacementNode& parent,
                                     ItemContext& context);
  [[nodiscard]] std::optional<Entity> parent_of(Entity placement) const;
  [[nodiscard]] PlacementNode child_frame(const PlacementNode& parent, Entity placement);

  ModelContext& model_;
  std::vector<InverseAttribute> grids_;  ///< From grid axes, for each of a grid's three lists.
  CurveOwners curve_owners_;
  PlacementNode world_;
  EntityCache<PlacementNode> cache_;
  std::mutex noting_;
  std::set<std::uint64_t> contradicted_;  ///< The numbers of linear placements.
};

}  // namespace ifcsdf::ifc

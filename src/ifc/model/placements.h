// Reads where products stand. Each placement is relative to another, so together they form a tree
// whose root is the world.
#pragma once

#include "ifc/context.h"
#include "ifc/inverse_attribute.h"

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

 private:
  [[nodiscard]] std::optional<Entity> parent_of(Entity placement) const;
  [[nodiscard]] PlacementNode child_frame(const PlacementNode& parent, Entity placement);

  ModelContext& model_;
  std::vector<InverseAttribute> grids_;  ///< From grid axes, for each of a grid's three lists.
  PlacementNode world_;
  EntityCache<PlacementNode> cache_;
};

}  // namespace ifcsdf::ifc

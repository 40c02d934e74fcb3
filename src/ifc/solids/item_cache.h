// Walks the graph of representation items from the leaves up.
//
// Booleans and mapped items refer to other items, which they may share. The walk is depth-first on
// an explicit stack, so a chain may be of any length, and an item that is entered twice before it
// is built is in a cycle.
#pragma once

#include "ifc/context.h"
#include "ifc/materials.h"

namespace ifcsdf::ifc {

/// What came of a representation or an item.
struct BuiltItem {
  Solid solid{};  ///< Empty if it is broken.
  Diagnostics diagnostics{};
  std::uint64_t instances = 0;  ///< The solids that it expands to.
  int mapped_nesting = 0;
  bool refused = false;  ///< It holds a cycle or is past a limit, and so does all that holds it.
};

/// Builds each representation and item once, for any number of threads, and without recursion.
class ItemCache {
 public:
  /// Items with no style of their own take those of the constituents.
  ItemCache(const Document& document, ModelContext& model, const Materials& materials,
            Constituents constituents = {});

  [[nodiscard]] const BuiltItem& of(Entity entity);

 private:
  struct Pending;

  [[nodiscard]] BuiltItem build(Pending& pending);
  [[nodiscard]] static BuiltItem cycle(std::span<const Pending> stack, Entity repeated);

  ModelContext& model_;
  const Materials& materials_;
  Constituents constituents_;
  std::uint64_t instance_limit_;
  EntityCache<BuiltItem> cache_;
};

}  // namespace ifcsdf::ifc

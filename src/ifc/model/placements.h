#pragma once

#include "ifc/context.h"
#include "ifc/links.h"

namespace ifcsdf::ifc {

/// An IfcObjectPlacement in its chain.
struct Frame {
  Placement local{};
  Placement world{};
  const Frame* parent = nullptr;  ///< Null for the world's own frame.
  std::size_t depth = 0;
  std::string failure{};

  /// This frame in another's coordinates. It is composed through their common ancestor, so that it
  /// keeps its digits however far from the origin they are.
  [[nodiscard]] Placement in(const Frame& other) const;
};

/// Works out each object placement once, for any number of threads, and without recursion.
class Placements {
 public:
  Placements(const Document& document, Shared& shared);

  /// That of an IfcProduct. Throws Fault if its chain is broken or has a cycle.
  [[nodiscard]] const Frame& of(Entity product);

 private:
  [[nodiscard]] std::optional<Entity> parent_of(Entity placement) const;
  [[nodiscard]] Frame child_frame(const Frame& parent, Entity placement);

  Shared& shared_;
  std::vector<Links> grids_;  ///< From grid axes, for each of a grid's three lists.
  Frame world_;
  Memo<Frame> memo_;
};

}  // namespace ifcsdf::ifc

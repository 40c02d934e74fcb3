// Reads an IfcLinearPlacement of any version of IFC, and finds what it is relative to.
#pragma once

#include <unordered_map>

#include "ifc/context.h"

namespace ifcsdf::ifc {

struct LinearPlacement {
  Placement local;               ///< Relative to its parent.
  bool is_contradicted = false;  ///< Whether its CartesianPosition says otherwise.
};

/// The CartesianPosition is a fallback for readers that cannot follow curves, and may be stale. It
/// is used if the curve cannot be read, or if it agrees with a reading that the specification
/// leaves open. Otherwise the place on the curve is, with a remark. `parent` is in the world.
[[nodiscard]] LinearPlacement read_linear_placement(Entity placement, const Placement& parent,
                                                    ItemContext& context);

/// Tells in whose coordinates a curve is drawn: those of the IfcAlignment that it belongs to.
class CurveOwners {
 public:
  explicit CurveOwners(const Document& document);

  /// The IfcObjectPlacement that a linear placement is relative to. None for the world.
  [[nodiscard]] std::optional<Entity> parent_of(Entity placement) const;

 private:
  std::unordered_map<std::uint64_t, Entity> placements_;  ///< By the number of a curve.
};

}  // namespace ifcsdf::ifc

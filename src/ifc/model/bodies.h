// Picks a product's body from among its representations, which may also be plans, axes or boxes.
#pragma once

#include <vector>

#include "ifc/diagnostics.h"

namespace ifcsdf::ifc {

/// A product's shape representations, by what they are for.
struct Representations {
  std::vector<Entity> body;
  std::vector<Entity> fallback;  ///< For use only if nothing comes of the body.
  std::vector<Entity> curves;    ///< Axes, footprints and annotation.
};

/// A dangling reference is noted, since it may have been the body.
[[nodiscard]] Representations read_representations(Entity product, Diagnostics& diagnostics);

}  // namespace ifcsdf::ifc

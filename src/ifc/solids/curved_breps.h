// Reads faces that lie on curved surfaces, or have curved edges, as an exact solid.
#pragma once

#include <optional>

#include "ifc/context.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {

struct ShellFace {
  Entity face;
  SharedStyle shell_style;  ///< May be null.
};

/// There is none if the faces are all flat polygons. Nor is there if they have to be faceted, and
/// then the reason is noted.
[[nodiscard]] std::optional<Solid> curved_brep(std::span<const ShellFace> faces, Entity item,
                                               ItemContext& context);

}  // namespace ifcsdf::ifc

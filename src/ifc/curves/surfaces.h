// Reads the surfaces that curved faces lie on.
#pragma once

#include "geometry/surfaces/parametric_surface.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The basis of a trimmed or bounded surface, and any other surface itself.
[[nodiscard]] Entity basis_surface(Entity surface);

/// Any IfcSurface, untrimmed. It has the normal that IFC gives it, but perhaps other parameters.
[[nodiscard]] ParametricSurface read_surface(Entity surface, ItemContext& context);

}  // namespace ifcsdf::ifc

// Reads the surfaces that curved faces lie on.
#pragma once

#include "geometry/surfaces/curve_sweep.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The basis of a trimmed or bounded surface, and any other surface itself.
[[nodiscard]] Entity basis_surface(Entity surface);

/// Whether an IfcFace names a surface other than a plane.
[[nodiscard]] bool has_curved_surface(Entity face);

/// Any IfcSurface, untrimmed. It has the normal that IFC gives it, but perhaps other parameters.
/// `corners` are points of a face's edges, which show whether a swept surface is misplaced.
[[nodiscard]] ParametricSurface read_surface(Entity surface, ItemContext& context,
                                             std::span<const glm::dvec3> corners = {});

/// The same as swept surfaces, of which a face lies on one. Throws Error if it is free-form.
[[nodiscard]] std::vector<SweptSurface> read_exact_surfaces(Entity surface,
                                                            std::span<const glm::dvec3> corners,
                                                            ItemContext& context);

}  // namespace ifcsdf::ifc

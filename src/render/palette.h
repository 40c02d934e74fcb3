// Default colours by IFC class, and glass for windows that have no style.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string_view>

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// sRGB and opacity for an element of that class that has no colour of its own.
[[nodiscard]] glm::vec4 class_colour(std::string_view ifc_class);

/// The scene, with a transparent style on each window that has none. Shadow rays know only styles,
/// so such a window would be seen through, yet let no light in.
[[nodiscard]] Scene with_glazed_windows(const Scene& scene);

}  // namespace ifcsdf

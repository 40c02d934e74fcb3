// Default colours by IFC class.
#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <string_view>

namespace ifcsdf {

/// sRGB and opacity for an element of that class that has no colour of its own.
[[nodiscard]] glm::vec4 class_colour(std::string_view ifc_class);

}  // namespace ifcsdf

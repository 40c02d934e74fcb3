// The outlines in which a plane cuts a scene.
#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

#include "ifcsdf/plane.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

struct Section {
  /// Its curves are lines and circular arcs in the frame's plane z = 0.
  struct Cut {
    std::vector<std::int32_t>
        elements;                   ///< One, or in a fused scene all that the curves run along.
    std::vector<Curve> outlines{};  ///< Closed, with the material on their left.
    std::vector<Curve> lines{};     ///< Of sheets, and of shells with holes that stay open.
  };

  /// Its z is the plane's normal, and its origin the plane's point nearest to that of the project.
  /// In a level plane, x and y are the project's. In any other, x is level and y rises.
  Placement frame;

  std::vector<Cut> cuts;  ///< One for each element that is cut, or one for all of a fused scene.
};

/// Where a face lies in the plane, the section shows what is just behind it. Throws Error if the
/// plane is none.
[[nodiscard]] Section section(const Scene& scene, const Plane& plane);

/// Writes a section of the scene as .svg or .dxf, in metres, whole or not at all. Throws Error.
void write_section(const Scene& scene, const Section& section, const std::filesystem::path& path);

}  // namespace ifcsdf

// The values of a map conversion as a file writes them: in an IfcCoordinateOperation, or in the
// property sets that stand in for one in IFC2X3.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <optional>

#include "ifc/diagnostics.h"
#include "ifcsdf/placement.h"

namespace ifcsdf::ifc {

struct MapConversion {
  Entity source;                     ///< For messages.
  std::optional<double> map_unit{};  ///< In metres, if the file states it.
  glm::dvec3 offset{0};              ///< Easting, northing and height, in the map's unit.
  glm::dvec2 x_axis{1, 0};           ///< Of the project, on the map.

  /// For each axis, from the project's unit to the map's. A rigid operation has none.
  std::optional<glm::dvec3> scale{};
  glm::dvec3 factors{1};  ///< Those of IfcMapConversionScaled, which multiply the scale.

  /// The frame that is put on the map, in the project's: the context's WorldCoordinateSystem.
  Placement reference{};
};

/// Nothing if the file is not georeferenced. Throws EntityError if the conversion is broken.
[[nodiscard]] std::optional<MapConversion> read_map_conversion(const Document& document,
                                                               Diagnostics& warnings);

}  // namespace ifcsdf::ifc

#pragma once

#include <cstdint>
#include <vector>

#include "ifcsdf/model.h"

namespace ifcsdf {

/// Where in a building a point is. Each is -1 if there is none.
struct Location {
  std::int32_t space;   ///< Into the elements of the model of rooms.
  std::int32_t storey;  ///< Into its storeys.
};

/// `rooms` is a model that is loaded with `include = {"IfcSpace"}`. A point is in a space if it is
/// inside it or within `tolerance` of it, as a scan's points on the walls are. Its storey is that
/// space's, or else the highest that does not lie above it.
[[nodiscard]] std::vector<Location> locate(const Model& rooms, Vectors points,
                                           double tolerance = 0.01);

}  // namespace ifcsdf

#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "ifcsdf/model.h"

namespace ifcsdf {

/// Where in a building a point is. Each is -1 if there is none.
struct Location {
  std::int32_t space;   ///< Into the elements of the model of rooms.
  std::int32_t storey;  ///< Into its storeys.
};

/// `rooms` is a model that is loaded with `include = {"IfcSpace"}`. A point is in a space if it is
/// inside it or within `tolerance` of it, as a scan's points on the walls are. A space that
/// encloses others, as a flat does its rooms, gets only the points that are in none of those.
///
/// A point's storey is its space's, or else the highest that does not lie above it, in the building
/// of the nearest space.
[[nodiscard]] std::vector<Location> locate(const Model& rooms, Vectors points,
                                           double tolerance = 0.01);

/// The same, but the building is that of the nearest element in a scene of the same files.
[[nodiscard]] std::vector<Location> locate(const Scene& scene, const Model& rooms, Vectors points,
                                           double tolerance = 0.01);

/// For each storey its name, with its elevation if that name comes at several heights. This is the
/// value of the key `storey`.
[[nodiscard]] std::vector<std::string> storey_labels(std::span<const Storey> storeys);

}  // namespace ifcsdf

// Finds the units of a coordinate system in well-known text: WKT 1 as OGC and Esri write it, and
// WKT 2 (ISO 19162). Each is a tree of nodes, KEYWORD["text", 12, CHILD[...]].
#pragma once

#include <string_view>

#include "points/chunk.h"

namespace ifcsdf::points {

/// The units of the axes. Those of the ellipsoid, of a projection's parameters and of the system
/// that it starts from do not count.
[[nodiscard]] StatedUnits units_in_wkt(std::string_view text);

/// The doubt about a file whose x and y are longitude and latitude.
inline constexpr std::string_view geographic_doubt =
    "its coordinate system is in degrees, but x and y are read as lengths: project it onto a map";

}  // namespace ifcsdf::points

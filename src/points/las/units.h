// The units of a LAS file's coordinates. The file may state its coordinate system as well-known
// text or as GeoTIFF keys, in records before or after the points.
#pragma once

#include "points/las/header.h"

namespace ifcsdf::points {

/// Where the file has both forms, the one that its header names counts first.
[[nodiscard]] StatedUnits stated_units(const LasHeader& header);

}  // namespace ifcsdf::points

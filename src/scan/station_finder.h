// Finds where a scanner stood from the density of its points alone.
//
// A scanner sends so many rays into each solid angle, so on a surface its points thin out as
// cos(incidence) / range². The densest surface that is not yet explained lies near a station. The
// place and the strength that explain most of the surfaces around it are taken, what they explain
// is subtracted, and so on: matching pursuit.
#pragma once

#include "scan/surfels.h"

namespace ifcsdf {

/// To some centimetres. None for a scan that was thinned to an even density, or made on the move.
[[nodiscard]] std::vector<glm::dvec3> find_stations(const Surfels& surfels);

}  // namespace ifcsdf

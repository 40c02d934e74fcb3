// The side from which each flat surfel was seen.
//
// A station that sees a surfel shows it. Otherwise rays go out from both sides. From the open one
// they cross a room and end on the open side of another surfel. From the closed one they end at
// once, or behind a surfel, or in nothing. A whole segment has one side.
#pragma once

#include "scan/visibility.h"

namespace ifcsdf {

/// From -1 to 1: whether a surfel's normal is likely to point to its open side.
using SidePrior = std::function<double(const Surfel&)>;

/// Turns each flat surfel's normal to its open side, and says how sure that is. With a prior, it
/// also learns how rays end in this scan.
void orient(Surfels& surfels, std::vector<glm::dvec3> stations, const SidePrior& prior = {});

}  // namespace ifcsdf

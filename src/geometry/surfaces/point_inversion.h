// Point inversion: finds the parameters of the point of a surface that is nearest to a given one,
// where there is no closed form for them.
#pragma once

#include "geometry/surfaces/parametric_surface.h"

namespace ifcsdf {

/// Gives a bounded surface its `parameters`. They run Gauss–Newton from the nearest points of a
/// grid, one after another, until one run ends within `tolerance`. Otherwise the best run counts.
void invert_by_search(ParametricSurface& surface, double tolerance);

}  // namespace ifcsdf

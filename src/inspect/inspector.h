// Decides which surfels are of which element, and from that each element's condition.
//
// 1. Surfels that agree with the design, in place and in direction, are explained. No other element
//    may claim them.
// 2. Each element's fit grows from its explained surfels, along any surface that leans or bends.
// 3. Unexplained surfels vote for shifts of the elements near them. A shift stands if it explains
//    far more than it gives up, and if the scan shows nothing inside or through the moved element.
//    So a board on a wall moves nothing: it is a little of the wall, and the rest is in place. The
//    strongest shifts claim their surfels first.
// 4. A face that is largely out of its plane, when the rest is not, makes its element deformed.
// 5. An element is missing if the rays that passed through it far outnumber its points.
#pragma once

#include "inspect/analysis.h"

namespace ifcsdf {

/// Fills in the analysis' surfaces, and its elements, whose tolerances must be set.
void inspect_elements(const Scene& scene, const ReportOptions& options,
                      const Visibility& visibility, Analysis& analysis);

/// Sets all but the condition, from a surface.
void describe(const Analysis::Surface& surface, const Surfels& surfels, AsBuilt& built);

}  // namespace ifcsdf

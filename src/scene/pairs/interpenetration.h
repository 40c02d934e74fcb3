// Surfaces that cross. Where two thin solids do, no point is deep, and yet no small translation
// parts them. The measure is the penetration depth of two facets: the length of the shortest
// translation that parts those. Facets are convex, so a fit that is tight all round scores only
// what it overlaps at one place.
#pragma once

#include "scene/pairs/facet_pairs.h"

namespace ifcsdf {

// Past a million halved facets, a search gives no answer, or an infinite way.

/// Whether two facets cross so that no translation of up to `nudge` parts them.
[[nodiscard]] std::optional<bool> surfaces_cross(const FacetPairs& pairs, double nudge);

/// If they do, a length that `a` must go along a unit direction of the index to part two such.
[[nodiscard]] std::optional<double> way_past_crossing(const FacetPairs& pairs, double nudge,
                                                      glm::dvec3 direction);

/// Whether a face of either part enters the other, passes its middle, and leaves on the far side.
/// One that runs along just under the other's surface does not.
[[nodiscard]] std::optional<bool> passes_through(const FacetPairs& pairs, double nudge);

}  // namespace ifcsdf

#pragma once

#include <functional>
#include <span>

#include "ifc/context.h"
#include "ifc/curves/path.h"

namespace ifcsdf::ifc {

/// The distance from `p` to the straight segment from `a` to `b`.
[[nodiscard]] double chord_distance(glm::dvec3 p, glm::dvec3 a, glm::dvec3 b);

/// A polyline within half the facet tolerance of a curve, with a corner at each of the rising
/// `stations` and wherever else it needs one. The other half is left for what is built on it.
[[nodiscard]] Path chords(Entity curve, const std::function<glm::dvec3(double)>& point,
                          std::span<const double> stations, Context& context);

}  // namespace ifcsdf::ifc

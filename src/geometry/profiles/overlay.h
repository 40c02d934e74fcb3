// Booleans of areas in the plane, whose loops may cross, touch or run along each other.
//
// The loops are split wherever they meet, which gives their arrangement (de Berg et al.,
// "Computational Geometry", chapter 2). An edge of it is kept if there is material on one side
// alone, and is turned to have that on its left. A loop that runs there and back leaves nothing.
#pragma once

#include <span>

#include "ifcsdf/curve.h"

namespace ifcsdf {

struct Overlay {
  /// Closed loops, one after another, with the material to the left. A loop that meets no other
  /// keeps its first point. Empty if no area is left.
  Curve border;

  /// Whether any loop met itself or another.
  bool loops_meet = false;
};

/// The union of the first `added` areas, less the others. Each area is what its closed loops
/// enclose by the even-odd rule. Curves that are within `gap` of each other meet. Throws Error past
/// the limit on such places.
[[nodiscard]] Overlay overlay(std::span<const Curve> areas, std::size_t added, double gap);

/// The segment between other ends, which must be near its own. An arc becomes two if it is more
/// than a half turn, and reaches those ends only to rounding.
void append_with_ends(const Segment& segment, glm::dvec3 start, glm::dvec3 end, Curve& into);

}  // namespace ifcsdf

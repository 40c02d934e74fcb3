// The size of a grid, for distances and for occupancy alike.
#pragma once

#include "base/maths.h"
#include "ifcsdf/error.h"
#include "ifcsdf/grid.h"

namespace ifcsdf {

/// What the grid must cover. Throws Error if that or the spacing makes no sense.
[[nodiscard]] inline Box checked_bounds(const Scene& scene, double spacing,
                                        const GridOptions& options) {
  const Box box = options.bounds ? *options.bounds : scene.bounds();
  if (box.empty() || !is_finite(box.min) || !is_finite(box.max))
    throw Error{"bounds must be the least and the greatest corner of a box"};
  if (!(spacing > 0 && spacing < infinity)) throw Error{"spacing must be finite and positive"};
  return box;
}

/// How many steps reach across the box.
[[nodiscard]] inline glm::dvec3 steps_across(const Box& box, double spacing) {
  // In steps. A side that is longer than a whole number of them by no more is so by rounding.
  constexpr double overhang = 1e-9;
  return glm::ceil(box.size() / spacing - overhang);
}

}  // namespace ifcsdf

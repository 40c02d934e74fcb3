// Cant: how a track leans into its bends. It rolls about its tangent, and its middle rises.
#pragma once

#include "geometry/curves/centre_line.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {

struct Cant {
  double chainage;
  double height;  ///< In metres, straight up from the base curve.
  double roll;    ///< In radians. A positive one raises the right rail.
};

/// A stretch along which the cant changes in step with the curvature of a spiral. Where that ends
/// as it starts, the change is linear.
struct CantSegment {
  Cant start;
  Cant end;
  Spiral spiral;
  Interval spiral_range;  ///< Its arc lengths at the start and the end, in either order.
};

/// `base` with that cant, from the start of the first segment to the end of the last. The cant
/// stays as it is beyond a segment's ends. Throws Error if the segments are out of order, or
/// nowhere over `base`.
[[nodiscard]] CentreLine with_cant(const CentreLine& base,
                                   const std::vector<CantSegment>& segments);

}  // namespace ifcsdf

#pragma once

#include <optional>

#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// How a face lies against a face of another leaf.
struct Meeting {
  /// Set if it does not cross the other's surface, but may run along it: see `Contact::side`.
  std::optional<int> side;

  /// Curves on the face's surface that hold all that the two have in common, or else its border.
  Curve curves;
};

/// A face with its bounds.
struct BoxedFace {
  Face face;
  Box box;
};

[[nodiscard]] Meeting meet(const BoxedFace& first, const BoxedFace& second, double precision);

}  // namespace ifcsdf

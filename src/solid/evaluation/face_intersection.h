// Face-face intersection: how a face of one operand lies against a face of another.
//
//     cross          touch          coincide
//       |             \_/
//     --+--          -----          =====
//       |
//
// Faces coincide if they are within the precision of each other, and touch if neither passes
// through the other by more than that. Both faces of a pair must come to the same verdict.
#pragma once

#include <optional>

#include "geometry/surfaces/face.h"
#include "solid/evaluation/limits_reached.h"

namespace ifcsdf {

/// How a face lies against a face of another leaf.
struct FaceIntersection {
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

[[nodiscard]] FaceIntersection intersect(const BoxedFace& first, const BoxedFace& second,
                                         double precision, LimitsReached& reached);

}  // namespace ifcsdf

// Where curves cross when they are seen from above, with their segments prolonged as needed.
#pragma once

#include <optional>

#include "geometry/tessellation/faceting.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// The parameters at which two segments cross, by Newton's method from the parameters `t`. There
/// are none if it does not converge, as where the segments are parallel.
[[nodiscard]] std::optional<glm::dvec2> intersect_near(const Segment& a, const Segment& b,
                                                       glm::dvec2 t);

struct CurveIntersection {
  glm::dvec3 point;
  glm::dvec3 derivative;  ///< Of the first curve.
};

/// Of all crossings of two curves, the one that lies least far beyond the ends of its segments.
[[nodiscard]] std::optional<CurveIntersection> intersect(const Curve& first, const Curve& second,
                                                         const Faceting& faceting);

}  // namespace ifcsdf

// A part's signed distance at one point, with the patch that it is measured to.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

struct FieldSample {
  double distance;
  glm::dvec3 gradient;
  Foot foot;
};

/// In the boundary's own frame. The distance is infinite if no patch survives.
[[nodiscard]] FieldSample sample_field(const Boundary& boundary, glm::dvec3 p);

}  // namespace ifcsdf

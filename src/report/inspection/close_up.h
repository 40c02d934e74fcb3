// A picture of one element as it was designed, among ghosts of the others, with the scan's surfels
// on it as dots.
#pragma once

#include "ifcsdf/render.h"
#include "inspect/analysis.h"

namespace ifcsdf::report {

/// The place on an element's design that one of its surfels stands for.
[[nodiscard]] glm::dvec3 design_point(const Analysis& analysis, std::int32_t element,
                                      const Match& match);

/// A camera with an eye, a target, an up and a field of view. It frames the element from the side
/// that shows most of its points, above all those that are out of tolerance. The element must have
/// a body.
[[nodiscard]] Camera close_up_camera(const Report& report, std::int32_t element);

[[nodiscard]] Image close_up(const Report& report, std::int32_t element, const Camera& camera);

}  // namespace ifcsdf::report

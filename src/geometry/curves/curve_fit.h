// Fits lines and circular arcs to a curve that comes in many smooth spans, with as few as will do.
#pragma once

#include <functional>
#include <span>

#include "geometry/tessellation/faceting.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// Follows the curve as `fit_arcs` does. It may have corners at the rising `breakpoints`, and turns
/// by less than a half turn between them. Spans that lie on one line or circle are fitted together.
[[nodiscard]] Curve fit_spans(const std::function<glm::dvec3(double)>& point,
                              std::span<const double> breakpoints, const Faceting& faceting);

}  // namespace ifcsdf

// Approximates smooth curves by lines and circular arcs, whose distances have closed forms.
#pragma once

#include <functional>

#include "base/tolerances.h"
#include "ifcsdf/curve.h"

namespace ifcsdf {

/// Appends lines and circular arcs that follow a smooth curve, which turns by less than a half
/// turn. A true line or circle comes out exact, and in one piece. Returns false if it is
/// still not within the promised accuracy at the limit of 1024 pieces.
[[nodiscard]] bool fit_arcs(const std::function<glm::dvec3(double)>& point, double from, double to,
                            Curve& into, double within = tolerance::arc_fit);

/// The curve with each elliptical arc replaced by fitted circular ones. If that reaches the
/// limit, it sets `limit_reached`, or with none throws Error.
[[nodiscard]] Curve without_ellipses(const Curve& curve, bool* limit_reached = nullptr);

/// The curve with no arc that sweeps more than `angle`.
[[nodiscard]] Curve with_short_arcs(const Curve& curve, double angle);

}  // namespace ifcsdf

// Turns a centre line into lines and arcs, with the chainage as their parameter.
#pragma once

#include <optional>

#include "geometry/curves/centre_line.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

/// `from`, the centre line's breakpoints after it, and `to`. Those that only rounding sets apart
/// count as one.
[[nodiscard]] std::vector<double> breakpoints_between(const CentreLine& centre_line, double from,
                                                      double to);

/// The centre line between two chainages, if it is made of lines and circular arcs that meet within
/// `precision`, and its frames are square to them.
[[nodiscard]] std::optional<Path> exact_path(const CentreLine& centre_line, double from, double to,
                                             double precision);

/// All of it: exact if it can be, and otherwise as `adaptive_chords`. The parameter is the chainage
/// in multiples of `unit`.
[[nodiscard]] Path centre_line_path(const CentreLine& centre_line, double unit,
                                    const Faceting& faceting);

}  // namespace ifcsdf

// Turns an alignment into lines and arcs, with the station as their parameter.
#pragma once

#include <optional>

#include "geometry/curves/alignment.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

/// `from`, the alignment's breakpoints after it, and `to`. Those that only rounding sets apart
/// count as one.
[[nodiscard]] std::vector<double> breakpoints_between(const AlignmentCurve& alignment, double from,
                                                      double to);

/// The alignment between two stations, if it is made of lines and circular arcs that meet within
/// `precision`, and its frames are square to them.
[[nodiscard]] std::optional<Path> exact_path(const AlignmentCurve& alignment, double from,
                                             double to, double precision);

/// All of it: exact if it can be, and otherwise as `adaptive_chords`. The parameter is the station
/// in multiples of `unit`.
[[nodiscard]] Path alignment_path(const AlignmentCurve& alignment, double unit,
                                  const Faceting& faceting);

}  // namespace ifcsdf

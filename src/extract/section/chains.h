// Joins loose lines and arcs, end to start, into curves.
#pragma once

#include "ifcsdf/curve.h"

namespace ifcsdf {

struct Chains {
  std::vector<Curve> closed;
  std::vector<Curve> open;
};

/// The nearest ends are joined first, and none that are farther apart than `widest_gap`. Segments
/// that follow one line or circle become one, and each starts just where the last one ended.
[[nodiscard]] Chains chains_of(const Curve& pieces, double widest_gap);

}  // namespace ifcsdf

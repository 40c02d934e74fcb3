// Elements compete for surfels, by iterated conditional modes. Each starts in place. In each round,
// each looks for better accounts while the others keep theirs, and the greatest gains are taken
// first. An element that is clearly absent gives up its surfels.
#pragma once

#include "ifcsdf/report.h"
#include "inspect/account.h"

namespace ifcsdf {

/// What the competition leaves of one element.
struct Outcome {
  /// The best account. Its matches are those that the element owns, alone or with another.
  Account account{};
  Evidence evidence{};
  Sensor sensor{};
  bool is_near = true;               ///< Whether its shift is within the sensor's scatter.
  Freedom freedom = Freedom::shift;  ///< That its figures are measured with.
  double lead = infinity;    ///< In nats, over the best account that puts it somewhere else.
  bool returns_rays = true;  ///< False for glass, unless this scan has points on glass.
};

/// One for each element. `tolerances` are theirs.
[[nodiscard]] std::vector<Outcome> compete(const ScanContext& context, const ReportOptions& options,
                                           std::span<const double> tolerances);

}  // namespace ifcsdf

// An element's figures and their uncertainty, from the surfels that it owns.
#pragma once

#include "ifcsdf/inspection.h"
#include "inspect/account.h"

namespace ifcsdf {

/// A fault must show on this share of what was seen of an element.
inline constexpr double min_fault_share = 0.05;

struct Measures {
  double observations = 0;
  double random_error = 0;  ///< The part of the uncertainty that more points would lessen.
  double moved = 0;         ///< How far the surface is from the design, but for `min_fault_share`.
  double bent = 0;          ///< The same from the best rigid move.
};

/// Leaves the fit rigid, and sets all the figures of `built`. `least` is the sensor that it was
/// fitted with.
[[nodiscard]] Measures measure(Fit& fit, Freedom freedom, const Surfels& surfels,
                               const Sensor& least, AsBuilt& built);

}  // namespace ifcsdf

// The colours of a report's pictures, and the whole model coloured by how far the scan is from it.
#pragma once

#include <string>
#include <vector>

#include "ifcsdf/image.h"
#include "ifcsdf/report.h"

namespace ifcsdf::report {

inline constexpr glm::dvec3 unscanned_colour{0.88, 0.88, 0.87};

/// How many tolerances from zero the colours end.
inline constexpr double heat_range = 4;

/// The sRGB colour of a signed distance: greens within tolerance, then from orange to red outside
/// the design, and from light to dark blue inside it.
[[nodiscard]] glm::dvec3 heat_colour(double distance, double tolerance);

[[nodiscard]] glm::dvec3 condition_colour(Condition condition);

/// A factor for a face's colour. Shadows would falsify the scale, but this much shows the shapes.
[[nodiscard]] inline double shade(glm::dvec3 normal) {
  return 0.92 + 0.08 * glm::dot(normal, glm::dvec3{0.3, -0.5, 0.8});
}

struct HeatMap {
  std::string caption;
  Image image;
};

/// The scene from two sides, cut open. None if it is empty.
[[nodiscard]] std::vector<HeatMap> heat_maps(const Report& report);

}  // namespace ifcsdf::report

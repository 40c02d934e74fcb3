// How a scanner answers to surfaces. Both `align` and `inspect` score with this and nothing else.
//
// A surfel is of a surface of the model, or else it is clutter. The odds between the two fall with
// its distance from the surface, with the angle between them, and if it was seen from the wrong
// side. Its score is log(1 + odds), the log-likelihood ratio against clutter alone, in nats.
#pragma once

#include <cmath>

#include "base/maths.h"
#include "scan/surfels.h"

namespace ifcsdf {

/// In metres. A scan's noise is taken as at least this, so that a simulated scan with none still
/// has flat surfels on gently curved surfaces.
inline constexpr double min_scan_noise = 1e-3;

/// In standard deviations. What lies farther out is not noise.
inline constexpr double outlier_deviations = 3;

/// In square metres. Points within this much surface share their errors, and so count as one
/// observation.
inline constexpr double observation_area = 0.0064;

/// The odds against clutter for an observation that lies exactly on a surface.
inline constexpr double surface_odds = 20;

/// The standard deviation of a surfel's normal about that of its surface, and the cosine of the
/// angle within which two normals count as parallel.
inline constexpr double normal_deviation = 0.2;
inline constexpr double parallel_cosine = 0.95;

/// How many independent observations a surfel is worth.
[[nodiscard]] inline double observations(const Surfel& surfel) {
  return std::min(surfel.area / observation_area, double{surfel.points});
}

struct Sensor {
  /// In metres: the standard deviation of surfels about the surface that they are of.
  double deviation;

  /// A surface that is within a tolerance may stray from its design by all of that.
  [[nodiscard]] static Sensor of(const Surfels& surfels, double tolerance) {
    return {std::hypot(surfels.noise(), tolerance / outlier_deviations)};
  }

  /// A surfel at a corner or around a rod has its centre off the surface by about its thickness.
  [[nodiscard]] double variance(const Surfel& surfel) const {
    return square(deviation) + surfel.least_variance;
  }

  /// The odds for a surfel at no distance from a surface with this outward normal.
  [[nodiscard]] double peak_odds(const Surfel& surfel, glm::vec3 normal) const {
    if (!surfel.is_flat()) {
      const double across = std::max(surfel.variance(normal) - surfel.least_variance, 0.0);
      return surface_odds * deviation / std::sqrt(variance(surfel)) *
             std::exp(-across / variance(surfel) / 2);
    }
    const double cosine = glm::dot(surfel.normal, normal);
    return surface_odds * std::exp((square(cosine) - 1) / square(normal_deviation) / 2 -
                                   (cosine < 0 ? surfel.side : 0));
  }

  [[nodiscard]] double odds(const Surfel& surfel, double peak, double distance) const {
    return peak * std::exp(-square(distance) / variance(surfel) / 2);
  }
};

}  // namespace ifcsdf

// The one solver, for a scan's pose and for each element's motion.
//
// A surfel is taken back to the design by a Motion, where the model gives its distance and a
// normal. Gauss-Newton steps then raise the sensor model's score, as in point-to-plane ICP. Each
// match is weighted by the probability that it is no clutter, which makes this
// expectation-maximisation. A step goes only along the directions that the matches fix.
#pragma once

#include "align/motion.h"
#include "ifcsdf/scene.h"
#include "scan/sensor_model.h"

namespace ifcsdf {

/// A surfel, and a surface that it may be of.
struct Match {
  std::uint32_t surfel;
  std::int32_t element;
  float distance;    ///< Signed, from the surface as it is moved.
  glm::vec3 normal;  ///< Outward, in the design.
  float peak_odds;
  float weight;                     ///< In observations.
  float rival_odds = 1;             ///< Of all else that it may be of, clutter included.
  std::int32_t cover = no_element;  ///< The element that the surface lies against in the design.

  [[nodiscard]] double odds(std::span<const Surfel> surfels, const Sensor& sensor) const {
    return sensor.odds(surfels[surfel], peak_odds, distance);
  }

  /// In nats, for each observation.
  [[nodiscard]] double score(std::span<const Surfel> surfels, const Sensor& sensor) const {
    return std::log1p(odds(surfels, sensor));
  }
};

struct Fit {
  Motion motion{};
  std::vector<Match> matches{};  ///< In the order of their surfels.
};

/// A level motion is a shift and a turn about the design's z.
enum class Freedom : std::uint8_t { shift, level, rigid, bend };

/// So wide that no match is clutter.
inline constexpr Sensor plain_least_squares{1};

/// A direction is loose if fewer observations than this bear on it.
inline constexpr double min_constraint = 1;

/// Takes one step, and changes the matches' distances to first order. Gives the RMS of that change.
/// Faces have no say if their direction has less than `min_share` of the weight of the main one.
double improve(Fit& fit, std::span<const Surfel> surfels, const Sensor& sensor, Freedom freedom,
               double min_share = 0);

/// Sets each match's `cover`.
void find_covers(Fit& fit, std::span<const Surfel> surfels, const Scene& scene);

}  // namespace ifcsdf

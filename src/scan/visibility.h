// The free space of a scan, from rays against the scan itself.
//
// From a station, the ray is the scanner's own. With no station, a place is in free space if rays
// from it end on the open sides of surfels, or rise into the sky.
#pragma once

#include <numbers>

#include "base/maths.h"
#include "scan/surfels.h"

namespace ifcsdf {

/// In metres. Farther off, a scanner's returns are too sparse to show anything.
inline constexpr double max_scan_range = 40;

inline constexpr int rays_from_place = 16;

/// A Fibonacci lattice on the sphere, for heights from -1 to 1.
[[nodiscard]] inline glm::dvec3 lattice_direction(std::size_t index, double height) {
  return {std::sqrt(1 - square(height)) *
              at_angle(2 * pi * std::numbers::phi * static_cast<double>(index)),
          height};
}

class Visibility {
 public:
  Visibility(const Surfels& surfels, std::vector<glm::dvec3> stations);

  [[nodiscard]] bool has_stations() const { return !stations_.empty(); }

  /// 1 if the nearest station that sees a flat surfel is on the side of its normal, -1 if it is on
  /// the other, and 0 if none does.
  [[nodiscard]] int side_seen(const Surfel& surfel) const;

  /// From 0 to 1: the share of a surface here that would have returned points, but that rays passed
  /// through, to end more than `margin` behind it. The normal is outward, and the surfels must be
  /// oriented.
  [[nodiscard]] double seen_through(glm::dvec3 point, glm::dvec3 normal, double margin) const;

 private:
  /// The nearest few, nearest first.
  [[nodiscard]] std::vector<glm::dvec3> stations_near(glm::dvec3 point) const;

  [[nodiscard]] double enclosure(glm::dvec3 point, double margin) const;

  const Surfels& surfels_;
  std::vector<glm::dvec3> stations_;
  Bvh index_;               ///< Of the stations, from the first.
  double ray_spacing_ = 0;  ///< In radians, between the rays of one station.
};

/// The surfels that a station sees in some directions, spread evenly over the sphere.
[[nodiscard]] std::vector<const Surfel*> view_from(const Surfels& surfels, glm::dvec3 station);

}  // namespace ifcsdf

// What a scanner saw from one station: the nearest range in each direction. It tells which places
// the scanner saw, and which it saw through.
//
// Points need not say which station they are from. All of a scan's surfels are drawn into each map,
// as into a depth buffer. The station's own returns are among them, and what other stations saw
// lies behind those. So a range is never too long where the station had a return.
#pragma once

#include "scan/surfels.h"

namespace ifcsdf {

class RangeMap {
 public:
  static constexpr std::uint32_t no_surfel = ~std::uint32_t{0};

  /// `stations` is how many share the scan's points, which sets the size of a pixel.
  RangeMap(const Surfels& surfels, glm::dvec3 station, std::size_t stations);

  [[nodiscard]] glm::dvec3 station() const { return station_; }

  /// How far past a point the nearest return in its direction lies: about zero if the point was
  /// seen, negative if it was hidden, and positive if it was seen through. Nothing if there was no
  /// return.
  [[nodiscard]] std::optional<double> range_past(glm::dvec3 point) const;

  /// Whether a point of a surface with this normal is as near as the nearest return in its pixel.
  [[nodiscard]] bool sees(glm::dvec3 point, glm::dvec3 normal) const;

  /// For each pixel, the surfel that is nearest in it, or `no_surfel`.
  [[nodiscard]] std::span<const std::uint32_t> nearest_surfels() const { return surfels_; }

 private:
  /// A direction's face of a cube around the station, and its place on that face, in pixels.
  struct Place {
    int face;
    glm::vec2 at;
  };

  [[nodiscard]] Place place_of(glm::vec3 direction) const;
  [[nodiscard]] std::size_t pixel(int face, glm::ivec2 at) const;
  [[nodiscard]] float range_towards(glm::vec3 direction) const;

  glm::dvec3 station_;
  int side_;  ///< In pixels, of one face.
  std::vector<float> ranges_;
  std::vector<std::uint32_t> surfels_;
};

}  // namespace ifcsdf

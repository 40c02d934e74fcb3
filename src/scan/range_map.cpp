#include "scan/range_map.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// In metres. Farther off, a scanner's returns are too sparse to show that anything is absent.
constexpr double max_station_range = 40;

/// The cosine of 40°. A scanner sees nothing nearer than that to straight down, where its tripod
/// stands. What a map has there was seen by other stations, perhaps through the floor.
constexpr double blind_cone = 0.766;

/// With this many of a station's own returns in a pixel, hardly any pixel is without one.
constexpr double returns_in_pixel = 14;

int side_for(const Surfels& surfels, std::size_t stations) {
  double points = 0;
  for (const Surfel& surfel : surfels.all()) points += surfel.points;
  const double pixels = points / static_cast<double>(stations) / returns_in_pixel;
  return static_cast<int>(std::clamp(std::sqrt(pixels / 6), 8.0, 160.0));
}

/// A lone point with no others around it is a stray return in mid air, or else one of very few.
bool is_lone(const Surfel& surfel) { return !surfel.is_flat() && surfel.points < 2; }

}  // namespace

RangeMap::RangeMap(const Surfels& surfels, glm::dvec3 station, std::size_t stations)
    : station_{station},
      side_{side_for(surfels, stations)},
      ranges_(std::size_t{6} * side_ * side_, std::numeric_limits<float>::infinity()),
      surfels_(ranges_.size(), no_surfel) {
  const auto pixels_in_radian = static_cast<float>(side_ * 2 / std::numbers::pi);
  for (const Surfels::Block& block :
       surfels.blocks_in(Box{station, station}.padded(max_station_range))) {
    for (std::uint32_t i = block.first; i < block.last; ++i) {
      const Surfel& surfel = surfels[i];
      const glm::vec3 offset = surfel.centre - station;
      const float range = glm::length(offset);
      if (is_lone(surfel) || !(range > Voxel::size && range < max_station_range)) continue;
      // Points spread evenly over a square reach √3 standard deviations from its middle.
      const std::array<float, 6>& c = surfel.covariance;
      const float reach =
          std::sqrt(1.5F * std::max(c[0] + c[3] + c[5], 0.0F)) / range * pixels_in_radian;
      const auto [face, at] = place_of(offset);
      const glm::ivec2 first = glm::max(glm::ivec2{at - reach}, 0);
      const glm::ivec2 last = glm::min(glm::ivec2{at + reach}, side_ - 1);
      for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) {
          const std::size_t k = pixel(face, {x, y});
          if (range >= ranges_[k]) continue;
          ranges_[k] = range;
          surfels_[k] = i;
        }
      }
    }
  }
}

RangeMap::Place RangeMap::place_of(glm::vec3 direction) const {
  const glm::vec3 size = glm::abs(direction);
  const int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
  const glm::vec2 slope =
      glm::vec2{direction[(axis + 1) % 3], direction[(axis + 2) % 3]} / size[axis];
  // Nearly the arc tangent over its value at 1, so that all pixels span about the same angle.
  const glm::vec2 angle = slope * (1.35F - 0.35F * glm::abs(slope));
  return {2 * axis + (direction[axis] < 0 ? 1 : 0),
          (angle + 1.0F) * (static_cast<float>(side_) / 2)};
}

std::size_t RangeMap::pixel(int face, glm::ivec2 at) const {
  return (static_cast<std::size_t>(face) * side_ + at.y) * side_ + at.x;
}

float RangeMap::range_towards(glm::vec3 direction) const {
  const auto [face, at] = place_of(direction);
  return ranges_[pixel(face, glm::clamp(glm::ivec2{at}, 0, side_ - 1))];
}

std::optional<double> RangeMap::range_past(glm::dvec3 point) const {
  const double range = glm::distance(point, station_);
  if (!(range > Voxel::size && range < max_station_range)) return {};
  if (station_.z - point.z > blind_cone * range) return {};
  const double measured = range_towards(point - station_);
  return measured < infinity ? std::optional{measured - range} : std::nullopt;
}

bool RangeMap::sees(glm::dvec3 point, glm::dvec3 normal) const {
  const std::optional<double> past = range_past(point);
  if (!past) return false;
  // Across one pixel, and the surfels that reach into it, a slanting surface changes its range.
  const double range = glm::distance(point, station_);
  const double cosine = std::max(std::abs(glm::dot(point - station_, normal)) / range, 0.1);
  const double width = 1.5 * range * std::numbers::pi / 2 / side_ + Voxel::size;
  return *past >
         -(tolerance::same_range + width * std::sqrt(1 - std::min(cosine * cosine, 1.0)) / cosine);
}

}  // namespace ifcsdf

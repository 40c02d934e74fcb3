#include "scan/visibility.h"

#include <fmt/format.h>

#include <numbers>

#include "base/parallel.h"
#include "base/tolerances.h"
#include "scan/station_finder.h"

namespace ifcsdf {
namespace {

/// In metres. A scanner has returns nearer than this, if only from the ground that it stands on.
constexpr double max_nearest_return = 20;

/// From where it truly stood, a scanner sees the back of a surface only through errors in the
/// model.
constexpr double max_share_from_behind = 0.3;

/// Empty if nothing speaks against the station.
std::string_view doubt_about(const RangeMap& map, const Scene& scene, const Surfels& surfels) {
  const std::span<const std::uint32_t> pixels = map.nearest_surfels();
  double nearest = infinity;
  std::vector<glm::dvec3> points;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    if (pixels[i] == RangeMap::no_surfel) continue;
    const Surfel& surfel = surfels[pixels[i]];
    nearest = std::min(nearest, glm::distance(surfel.centre, map.station()));
    if (surfel.is_flat() && i % (1 + pixels.size() / 2000) == 0) points.push_back(surfel.centre);
  }
  if (nearest > max_nearest_return) return "is far from all of the points";
  double on_model = 0;
  double from_behind = 0;
  for (const SurfacePoint& foot : scene.nearest(points)) {
    if (!(std::abs(foot.distance) < tolerance::same_range)) continue;
    ++on_model;
    // A thin plate's nearest face may be either.
    const bool is_back =
        glm::dot(foot.normal, map.station() - foot.point) < 0 &&
        scene.signed_distance(foot.point - 2 * tolerance::same_range * foot.normal) < 0;
    from_behind += is_back ? 1 : 0;
  }
  const bool is_behind = on_model >= 20 && from_behind > max_share_from_behind * on_model;
  return is_behind ? "would have seen much of the scan from behind" : "";
}

}  // namespace

Visibility::Visibility(const Scene& scene, const Surfels& surfels,
                       std::span<const glm::dvec3> given, std::vector<std::string>& warnings)
    : sides_(surfels.size()), are_estimated_{given.empty()} {
  const std::vector<glm::dvec3> stations =
      are_estimated_ ? find_stations(surfels) : std::vector(given.begin(), given.end());
  std::vector<std::optional<RangeMap>> maps(stations.size());
  std::vector<std::string_view> doubts(stations.size());
  for_each_index(0, stations.size(), [&](std::size_t i) {
    doubts[i] = doubt_about(maps[i].emplace(surfels, stations[i], stations.size()), scene, surfels);
  });
  for (std::size_t i = 0; i < stations.size(); ++i) {
    std::optional<RangeMap>& map = maps[i];
    if (map && doubts[i].empty()) {
      maps_.push_back(std::move(*map));
      continue;
    }
    if (are_estimated_) continue;
    warnings.push_back(
        fmt::format("the station at {:.2f}, {:.2f}, {:.2f} in the model {}, so it is not used; "
                    "give stations in "
                    "the points' own frame and unit",
                    stations[i].x, stations[i].y, stations[i].z, doubts[i]));
  }
  if (maps_.empty()) return;
  for (const Surfel& surfel : surfels.all()) rays_in_steradian_ += surfel.points;
  rays_in_steradian_ /= 4 * std::numbers::pi * static_cast<double>(stations.size());

  for_each_run(surfels.size(), 4096, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const Surfel& surfel = surfels[i];
      if (!surfel.is_flat()) continue;
      std::array<bool, 2> seen{};  // From behind, and from the front.
      for (const RangeMap& map : maps_) {
        bool& known =
            seen[glm::dot(map.station() - surfel.centre, glm::dvec3{surfel.normal}) > 0 ? 1 : 0];
        known = known || map.sees(surfel.centre, surfel.normal);
      }
      sides_[i] = static_cast<std::int8_t>((seen[1] ? 1 : 0) - (seen[0] ? 1 : 0));
    }
  });
}

double Visibility::rays_through(glm::dvec3 point, glm::dvec3 normal, double margin) const {
  double rays = 0;
  for (const RangeMap& map : maps_) {
    const glm::dvec3 to_station = map.station() - point;
    const double facing = glm::dot(to_station, normal);
    if (facing > 0 && map.range_past(point).value_or(0) > margin)
      rays += rays_in_steradian_ * facing / std::pow(glm::length(to_station), 3);
  }
  return rays;
}

}  // namespace ifcsdf

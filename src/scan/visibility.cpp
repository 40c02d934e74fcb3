#include "scan/visibility.h"

#include <algorithm>

#include "scan/sensor_model.h"

namespace ifcsdf {
namespace {

/// Only so many stations are asked about a place, so that time does not grow with their number.
constexpr std::size_t stations_asked = 16;

/// The cosine of 40°. A scanner sees nothing nearer than that to straight down, where its tripod
/// stands.
constexpr double blind_cone = 0.766;

}  // namespace

Visibility::Visibility(const Surfels& surfels, std::vector<glm::dvec3> stations)
    : surfels_{surfels}, stations_{std::move(stations)} {
  std::vector<Box> boxes;
  boxes.reserve(stations_.size());
  for (const glm::dvec3& at : stations_) boxes.push_back({at - stations_[0], at - stations_[0]});
  index_ = Bvh{boxes};
  ray_spacing_ = std::sqrt(4 * pi * static_cast<double>(stations_.size()) / (surfels.points() + 1));
}

std::vector<glm::dvec3> Visibility::stations_near(glm::dvec3 point) const {
  std::vector<glm::dvec3> near;
  if (stations_.empty()) return near;
  near.reserve(stations_asked + 1);
  const auto squared = [&](glm::dvec3 at) { return glm::dot(at - point, at - point); };
  double radius = max_scan_range;
  index_.for_each_near(point - stations_[0], radius, [&](std::uint32_t i) {
    near.insert(std::ranges::upper_bound(near, squared(stations_[i]), {}, squared), stations_[i]);
    if (near.size() > stations_asked) near.pop_back();
    if (near.size() == stations_asked) radius = std::sqrt(squared(near.back()));
  });
  return near;
}

int Visibility::side_seen(const Surfel& surfel) const {
  const double clearance = outlier_deviations * surfels_.noise();
  for (const glm::dvec3& station : stations_near(surfel.centre)) {
    const double height = glm::dot(station - surfel.centre, glm::dvec3{surfel.normal});
    const glm::dvec3 from =
        surfel.centre + std::copysign(clearance, height) * glm::dvec3{surfel.normal};
    const double range = glm::distance(from, station);
    // Seen nearly edge-on, a station may be on either side.
    if (std::abs(height) <= range * normal_deviation / 2 || station.z - from.z > blind_cone * range)
      continue;
    const double radius = range * ray_spacing_ / std::numbers::sqrt2;
    if (surfels_.cast({from, (station - from) / range}, radius, range).surfel == nullptr)
      return height > 0 ? 1 : -1;
  }
  return 0;
}

/// Each ray that ends behind a surfel, or in unscanned ground, halves the belief in free space.
double Visibility::enclosure(glm::dvec3 point, double margin) const {
  double belief = 1;
  for (int k = 0; k < rays_from_place && belief > 0.1; ++k) {
    const glm::dvec3 way = lattice_direction(k, (2 * k + 1.0) / rays_from_place - 1);
    const Surfels::Hit hit = surfels_.cast({point, way}, surfels_.spacing() / 2, max_scan_range);
    if (hit.distance < margin) return 0;
    if (hit.surfel == nullptr ? way.z < 0 : glm::dot(glm::vec3{way}, hit.surfel->normal) > 0)
      belief /= 2;
  }
  return belief > 0.1 ? belief : 0;
}

double Visibility::seen_through(glm::dvec3 point, glm::dvec3 normal, double margin) const {
  if (!has_stations()) return enclosure(point, std::max(margin, surfels_.spacing()));
  double share = 0;
  for (const glm::dvec3& station : stations_near(point)) {
    const double range = glm::distance(point, station);
    const glm::dvec3 way = (point - station) / range;
    const double facing = -glm::dot(way, normal);
    if (!(facing > 0) || -way.z > blind_cone) continue;
    // A beam that is wider than the gaps between the scanner's rays slips through no surface.
    const double gap = range * ray_spacing_;
    const Surfels::Hit hit = surfels_.cast({station, way}, gap, max_scan_range);
    if (std::abs(hit.distance - range) < margin) return 0;
    if (hit.surfel == nullptr || (hit.distance - range) * facing < margin ||
        glm::dot(glm::vec3{way}, hit.surfel->normal) > 0)
      continue;
    share += facing * square(surfels_.spacing() / gap);
    if (share >= 1) return 1;
  }
  return share;
}

std::vector<const Surfel*> view_from(const Surfels& surfels, glm::dvec3 station) {
  constexpr int rays = 500;
  std::vector<const Surfel*> seen;
  for (int k = 0; k < rays; ++k) {
    const Ray ray{station, lattice_direction(k, (2 * k + 1.0) / rays - 1)};
    if (const Surfel* surfel = surfels.cast(ray, surfels.spacing(), max_scan_range).surfel)
      seen.push_back(surfel);
  }
  return seen;
}

}  // namespace ifcsdf

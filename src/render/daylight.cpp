#include "render/daylight.h"

#include "base/parallel.h"

namespace ifcsdf {
namespace {

constexpr int block_side = 4;
constexpr int filter_passes = 3;

/// In metres. A probe floats this far towards the eye, where it also serves what stands near.
constexpr double probe_lift = 0.25;

/// In metres. Daylight changes little over this distance.
constexpr double least_probe_reach = 0.5;

/// The ground's radiance, as a share of the sky's.
constexpr float ground_radiance = 0.5F;

/// The share of the light in a place that comes back from the walls around it.
constexpr float bounce = 0.35F;

/// Direction `i` of a Fibonacci lattice, which covers the sphere evenly.
glm::dvec3 fibonacci_direction(int i, int count) {
  const double z = 1 - (2 * i + 1.0) / count;
  return {std::sqrt(1 - z * z) * at_angle(2 * pi * std::numbers::phi * i), z};
}

/// The harmonics of the light that comes to a probe from the directions.
glm::vec4 gather(const Occluders& occluders, const ShadingPoint& probe,
                 std::span<const glm::dvec3> directions) {
  glm::vec4 sum{0};
  RayPacket rays;
  const auto flush = [&] {
    if (rays.count > 0) occluders.trace(rays);
    for (int lane = 0; lane < rays.count; ++lane) {
      if (rays.distance[lane] < infinity) continue;
      const glm::vec3 direction = rays.directions[lane];
      sum += glm::vec4{direction, 1} * (direction.z > 0 ? 1 : ground_radiance);
    }
    rays.count = 0;
  };
  for (const glm::dvec3& direction : directions) {
    // The surface behind the probe would stop these.
    if (glm::dot(direction, probe.normal) < -0.2) continue;
    occluders.aim(rays, rays.count++, {probe.point, direction});
    if (rays.count == lane_capacity) flush();
  }
  flush();
  return sum / static_cast<float>(directions.size());
}

}  // namespace

float Daylight::Probe::weight_at(glm::vec3 p) const {
  if (inverse_reach2 == 0) return 0;
  const float spread = 1 + glm::dot(p - point, p - point) * inverse_reach2;
  return 1 / (spread * spread);
}

Daylight::Daylight(const Occluders& occluders, const ProjectiveCamera& camera,
                   const Preview& preview)
    : camera_{camera},
      spacing_{preview.spacing},
      size_{preview.size},
      probes_(preview.samples.size()) {
  // A large picture has no more probes than a small one, so it can afford more rays for each.
  const int ray_count = static_cast<int>(std::clamp(0.7 * square(spacing_), 96.0, 512.0));
  std::array<std::vector<glm::dvec3>, block_side * block_side> shares;
  const int total = ray_count * static_cast<int>(shares.size());
  for (int i = 0; i < total; ++i)
    shares[i % shares.size()].push_back(fibonacci_direction(i, total));

  for_each_index(0, probes_.size(), [&](std::size_t i) {
    if (!preview.samples[i].takes_light()) return;
    const ShadingPoint& place = preview.samples[i].place;
    const Ray ray = camera.ray(preview.pixel_of(i));
    const double lift = std::min(probe_lift, glm::distance(ray.origin, place.point) / 2);
    const double reach = least_probe_reach + 2 * spacing_ * camera.pixel_width(place.point);
    const std::size_t share = i % size_.x % block_side + i / size_.x % block_side * block_side;
    probes_[i] = {
        place.point, static_cast<float>(1 / square(reach)),
        gather(occluders, {place.point - lift * ray.direction, place.normal}, shares[share])};
  });
  for (int pass = 0; pass < filter_passes; ++pass) {
    std::vector<Probe> smooth(probes_.size());
    for_each_index(0, probes_.size(), [&](std::size_t i) {
      smooth[i] = filtered(glm::ivec2{i % size_.x, i / size_.x});
    });
    probes_ = std::move(smooth);
  }
}

/// A tent that is two blocks wide gives every share of the directions the same weight.
Daylight::Probe Daylight::filtered(glm::ivec2 cell) const {
  Probe probe = probes_[cell.y * size_.x + cell.x];
  if (probe.inverse_reach2 == 0) return probe;
  const glm::ivec2 low = glm::max(cell - (block_side - 1), 0);
  const glm::ivec2 high = glm::min(cell + block_side, size_);
  glm::vec4 sum{0};
  float total = 0;
  for (int y = low.y; y < high.y; ++y) {
    for (int x = low.x; x < high.x; ++x) {
      const Probe& other = probes_[y * size_.x + x];
      const glm::vec2 tent = block_side - glm::abs(glm::ivec2{x, y} - cell);
      const float weight = tent.x * tent.y * other.weight_at(probe.point);
      sum += weight * other.light;
      total += weight;
    }
  }
  probe.light = sum / total;
  return probe;
}

float Daylight::at(const ShadingPoint& place) const {
  const glm::dvec2 in_grid = camera_.project(place.point) / spacing_ + double{Preview::margin};
  if (!is_finite(glm::dvec3{in_grid, 0})) return 0;
  const glm::dvec2 inside = glm::clamp(in_grid, glm::dvec2{1}, glm::dvec2{size_ - 2});
  const glm::ivec2 nearest = inside + 0.5;
  // The quadratic B-spline, which leaves no crease between probes.
  const glm::vec2 t = inside - glm::dvec2{nearest};
  const std::array<glm::vec2, 3> spline{0.5F * (0.5F - t) * (0.5F - t), 0.75F - t * t,
                                        0.5F * (0.5F + t) * (0.5F + t)};
  glm::vec4 sum{0};
  float total = 0;
  for (int y = 0; y < 3; ++y) {
    for (int x = 0; x < 3; ++x) {
      const Probe& probe = probes_[(nearest.y + y - 1) * size_.x + nearest.x + x - 1];
      const float weight = spline[x].x * spline[y].y * probe.weight_at(place.point);
      sum += weight * probe.light;
      total += weight;
    }
  }
  // With no probe near, the in_grid is something thin against the sky.
  if (!(total > 0)) return 1;
  const glm::vec4 light = sum / total;
  const float direct = light.w + 2 * glm::dot(glm::vec3{light}, glm::vec3{place.normal});
  return std::max(direct, 0.0F) + bounce * light.w;
}

}  // namespace ifcsdf

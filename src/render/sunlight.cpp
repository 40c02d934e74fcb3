#include "render/sunlight.h"

#include "base/assert.h"
#include "base/parallel.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// The share of a room that is best in the sun. Much more would flatten it again.
constexpr double best_sunlit_share = 0.12;

/// Every fifth sample is enough to judge a sun by. What lies behind glass is in another place.
std::vector<ShadingPoint> surfels_in_view(const Preview& preview) {
  std::vector<ShadingPoint> places;
  for (std::size_t i = 0; i < preview.samples.size(); i += 5) {
    const Sample& sample = preview.samples[i];
    if (sample.takes_light() && sample.glass.a == 0) places.push_back(sample.place);
  }
  return places;
}

double sunlit_share(const Occluders& occluders, glm::dvec3 to_sun,
                    std::span<const ShadingPoint> places) {
  double lit = 0;
  RayPacket rays;
  Visibilities sun;
  for (std::size_t first = 0; first < places.size(); first += lane_capacity) {
    const auto some =
        places.subspan(first, std::min<std::size_t>(lane_capacity, places.size() - first));
    find_shadows(occluders, to_sun, some, rays, sun);
    // Light that only grazes a surface counts for less.
    for (std::size_t i = 0; i < some.size(); ++i)
      lit += sun[i] * std::clamp(2 * glm::dot(some[i].normal, to_sun), 0.0, 1.0);
  }
  return lit / static_cast<double>(places.size());
}

}  // namespace

glm::dvec3 direction_to(const Sun& sun) {
  return {std::cos(sun.elevation) * glm::dvec2{std::sin(sun.azimuth), std::cos(sun.azimuth)},
          std::sin(sun.elevation)};
}

glm::dvec3 sun_over_shoulder(const ProjectiveCamera& camera) {
  const glm::dvec3 high = camera.forward().z > 0.5 ? glm::dvec3{0, 0, -1} : glm::dvec3{0, 0, 1};
  if (std::abs(camera.forward().z) > 0.95)
    return glm::normalize(2.6 * high + 0.8 * camera.up() - camera.right());
  const glm::dvec3 behind = -glm::normalize(camera.forward() * glm::dvec3{1, 1, 0});
  return glm::normalize(1.15 * high + 0.45 * behind - camera.right());
}

glm::dvec3 sun_in_street(const Occluders& occluders, const ProjectiveCamera& camera,
                         const Preview& preview) {
  const glm::dvec3 left = sun_over_shoulder(camera);
  const std::vector<ShadingPoint> places = surfels_in_view(preview);
  if (places.empty()) return left;
  const glm::dvec3 right = glm::reflect(left, camera.right());
  return sunlit_share(occluders, right, places) > 3 * sunlit_share(occluders, left, places) ? right
                                                                                            : left;
}

std::optional<glm::dvec3> sun_through_windows(const Occluders& occluders, const Preview& preview) {
  const std::vector<ShadingPoint> places = surfels_in_view(preview);
  if (places.empty()) return {};

  // No azimuth runs along an axis, where the sun would graze the walls of most buildings.
  std::vector<glm::dvec3> candidates;
  for (const double elevation : {38, 24}) {
    for (int azimuth = 15; azimuth < 360; azimuth += 30)
      candidates.push_back(direction_to({azimuth * degree, elevation * degree}));
  }
  std::vector<double> scores(candidates.size());
  for_each_index(0, candidates.size(), [&](std::size_t i) {
    const double share = sunlit_share(occluders, candidates[i], places);
    scores[i] = std::min(share / best_sunlit_share, (1.01 - share) / (1.01 - best_sunlit_share));
  });
  const auto best = std::ranges::max_element(scores);
  if (*best <= 0) return {};
  return candidates[best - scores.begin()];
}

void find_shadows(const Occluders& occluders, glm::dvec3 to_sun,
                  std::span<const ShadingPoint> places, RayPacket& rays, Visibilities& sun) {
  IFCSDF_EXPECT(places.size() <= lane_capacity);
  rays.count = static_cast<int>(places.size());
  bool any_aimed = false;
  for (int lane = 0; lane < rays.count; ++lane) {
    const auto& [point, normal] = places[lane];
    occluders.aim(rays, lane, {point + tolerance::shadow_bias * normal, to_sun});
    if (glm::dot(normal, to_sun) <= 0) rays.end(lane);
    any_aimed = any_aimed || !rays.is_idle(lane);
  }
  if (any_aimed) occluders.trace(rays);
  for (int lane = 0; lane < rays.count; ++lane) sun[lane] = rays.distance[lane] == infinity ? 1 : 0;
}

/// The penumbra is the least angle by which the ray to the sun clears anything, which sphere
/// tracing finds on its way (Quilez, "Soft shadows in raymarched SDFs").
void soften_shadows(const Occluders& occluders, glm::dvec3 to_sun, const Penumbra& penumbra,
                    const RayPacket& rays, Visibilities& sun) {
  struct Marcher {
    int lane;
    double t;
    double end;
  };
  std::array<Marcher, lane_capacity> marchers{};
  int count = 0;
  for (int lane = 0; lane < rays.count; ++lane) {
    const Interval span =
        clip_by_box({0, rays.far[lane]}, {rays.origins[lane], to_sun}, occluders.box());
    if (sun[lane] > 0 && !span.empty()) marchers[count++] = {lane, penumbra.start, span.max};
  }
  PointTile tile;
  for (int step = 0; count > 0; ++step) {
    tile.count = count;
    double farthest = 0;
    for (int i = 0; i < count; ++i) {
      tile.points.set(i, rays.origins[marchers[i].lane] + marchers[i].t * to_sun);
      farthest = std::max(farthest, marchers[i].t);
    }
    occluders.measure_clearance(tile, 2 * farthest);
    count = 0;
    for (int i = 0; i < tile.count; ++i) {
      Marcher marcher = marchers[i];
      const double radius = penumbra.spread * marcher.t;
      sun[marcher.lane] = std::min(sun[marcher.lane], tile.distance[i] / radius);
      // Steps are shorter in a penumbra, where they would miss the nearest approach and leave
      // bands.
      const double stride = tile.distance[i] < radius ? tile.distance[i] / 2 : tile.distance[i];
      // The least step grows, which ends a ray that runs along a wall.
      marcher.t += std::max(std::min(stride, 2 * marcher.t), radius * (0.3 + 0.002 * step * step));
      if (marcher.t < marcher.end && sun[marcher.lane] > 0.02) marchers[count++] = marcher;
    }
  }
  for (double& share : std::span{sun}.first(rays.count)) share = glm::smoothstep(0.0, 1.0, share);
}

}  // namespace ifcsdf

#include "render/lighting.h"

#include "geometry/primitives/convex.h"

namespace ifcsdf {
namespace {

constexpr glm::vec3 sun_light{0.78, 0.73, 0.64};
constexpr glm::vec3 sky_light{0.31, 0.335, 0.385};
constexpr glm::vec3 ground_light{0.22, 0.21, 0.195};
constexpr glm::vec3 fill_light{0.13, 0.13, 0.135};

/// The width of a penumbra for each metre from what casts it.
constexpr double sun_spread = 0.035;

}  // namespace

Lighting::Lighting(const SceneIndex& index, const ProjectiveCamera& camera, Shading shading,
                   const RayQuery& camera_query, const std::optional<Plane>& section)
    : index_{index},
      kernels_{Kernels::best()},
      section_{section},
      shading_{shading},
      shadow_query_{.method = camera_query.method,
                    .any_hit = true,
                    .opaque_only = true,
                    .flat = camera_query.flat} {
  const bool plan = std::abs(camera.forward().z) > 0.95;
  const glm::dvec3 high = camera.forward().z > 0.5 ? glm::dvec3{0, 0, -1} : glm::dvec3{0, 0, 1};
  const glm::dvec3 behind =
      plan ? camera.up() : -glm::normalize(camera.forward() * glm::dvec3{1, 1, 0});
  to_sun_ = glm::normalize(plan ? 2.6 * high + 0.8 * behind - camera.right()
                                : 1.15 * high + 0.45 * behind - camera.right());
  to_fill_ = glm::normalize(0.6 * camera.right() - camera.forward());
  occlusion_radius_ =
      index.bvh.empty() ? 1 : std::min(0.06 * glm::length(index.bvh.bounds().size()), 1.2);
}

glm::vec3 Lighting::light_at(glm::dvec3 normal, double sun_share, double sky_share) const {
  const auto facing = [&](glm::dvec3 direction) {
    return static_cast<float>(std::max(glm::dot(normal, direction), 0.0));
  };
  const glm::vec3 ambient =
      glm::mix(ground_light, sky_light, static_cast<float>(normal.z + 1) / 2) +
      fill_light * facing(to_fill_);
  // A drawing's floors should be light, so that the dark caps of a section stand out.
  const float sky_strength = section_ ? 2.2F : 1;
  return ambient * (sky_strength * static_cast<float>(sky_share)) +
         sun_light * (facing(to_sun_) * static_cast<float>(sun_share * (0.8 + 0.2 * sky_share)));
}

void Lighting::measure_clearance(PointTile& tile, double limit) const {
  kernels_.measure(index_, tile, {DistanceQuery::Kind::clearance, limit});
  for (int lane = 0; lane < tile.count; ++lane) {
    const double cut_away =
        section_ ? glm::dot(tile.points[lane] - section_->point, section_->normal) : 0;
    tile.distance[lane] = std::min(std::max(tile.distance[lane], cut_away), limit);
  }
}

void Lighting::find_shadows(std::span<const Surfel> surfels, RayPacket& rays,
                            Visibilities& sun) const {
  rays.count = static_cast<int>(surfels.size());
  bool any_lit = false;
  for (int lane = 0; lane < rays.count; ++lane) {
    const Ray ray{surfels[lane].point + tolerance::shadow_bias * surfels[lane].normal, to_sun_};
    Interval span{0, glm::dot(surfels[lane].normal, to_sun_) > 0 ? infinity : -1};
    if (section_)
      span =
          clip_by_plane(span, ray, section_->normal, glm::dot(section_->normal, section_->point));
    rays.set(lane, ray, span);
    rays.distance[lane] = infinity;
    any_lit = any_lit || !span.empty();
  }
  if (any_lit) kernels_.trace_packet(index_, rays, shadow_query_);
  for (int lane = 0; lane < rays.count; ++lane) sun[lane] = rays.distance[lane] == infinity ? 1 : 0;
}

/// The penumbra is the least angle by which the ray to the sun clears anything, which sphere
/// tracing finds on its way (Quilez, "Soft shadows in raymarched SDFs").
void Lighting::soften_shadows(const RayPacket& rays, Visibilities& sun) const {
  struct Marcher {
    int lane;
    double t;
    double end;
  };
  std::array<Marcher, lane_capacity> marchers{};
  int count = 0;
  for (int lane = 0; lane < rays.count; ++lane) {
    const Interval span =
        clip_by_box({0, rays.far[lane]}, {rays.origins[lane], to_sun_}, index_.bvh.bounds());
    if (sun[lane] > 0 && !span.empty()) marchers[count++] = {lane, occlusion_radius_ / 6, span.max};
  }
  PointTile tile;
  for (int step = 0; count > 0; ++step) {
    tile.count = count;
    double farthest = 0;
    for (int i = 0; i < count; ++i) {
      tile.points.set(i, rays.origins[marchers[i].lane] + marchers[i].t * to_sun_);
      farthest = std::max(farthest, marchers[i].t);
    }
    measure_clearance(tile, 2 * farthest);
    count = 0;
    for (int i = 0; i < tile.count; ++i) {
      Marcher marcher = marchers[i];
      const double radius = sun_spread * marcher.t;
      sun[marcher.lane] = std::min(sun[marcher.lane], tile.distance[i] / radius);
      // The least step grows, which ends a ray that runs along a wall.
      marcher.t +=
          std::max(std::min(tile.distance[i], 2 * marcher.t), radius * (0.3 + 0.002 * step * step));
      if (marcher.t < marcher.end && sun[marcher.lane] > 0.02) marchers[count++] = marcher;
    }
  }
  for (double& share : std::span{sun}.first(rays.count)) share = glm::smoothstep(0.0, 1.0, share);
}

/// In the open, a point lifted off its surface is as far from everything as it was lifted; the
/// shortfall measures how much sky is hidden (Evans, "Fast Approximations for Global
/// Illumination").
void Lighting::find_occlusion(std::span<const Surfel> surfels, Visibilities& sky) const {
  PointTile tile;
  tile.count = static_cast<int>(surfels.size());
  for (const auto& [height, weight] :
       {std::pair{0.06, 0.2}, {0.18, 0.24}, {0.45, 0.24}, {1.0, 0.2}}) {
    const double lifted = height * occlusion_radius_;
    for (int lane = 0; lane < tile.count; ++lane)
      tile.points.set(lane, surfels[lane].point + lifted * surfels[lane].normal);
    measure_clearance(tile, lifted);
    for (int lane = 0; lane < tile.count; ++lane)
      sky[lane] *= 1 - weight * std::pow(1 - tile.distance[lane] / lifted, 1.5);
  }
}

void Lighting::shade(std::span<const Surfel> surfels, std::span<glm::vec3> light) const {
  Visibilities sun;
  Visibilities sky;
  sky.fill(1);
  RayPacket rays;
  find_shadows(surfels, rays, sun);
  if (shading_ == Shading::lit) {
    soften_shadows(rays, sun);
    find_occlusion(surfels, sky);
  }
  for (std::size_t i = 0; i < surfels.size(); ++i)
    light[i] = light_at(surfels[i].normal, sun[i], sky[i]);
}

}  // namespace ifcsdf

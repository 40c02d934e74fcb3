#include "render/lighting.h"

namespace ifcsdf {
namespace {

constexpr glm::vec3 sun_light{0.78, 0.73, 0.64};
constexpr glm::vec3 sky_light{0.31, 0.335, 0.385};
constexpr glm::vec3 ground_light{0.22, 0.21, 0.195};
constexpr glm::vec3 fill_light{0.13, 0.13, 0.135};

/// The width of a penumbra for each metre from what casts it. Indoors it is nearer to the real
/// sun's, so that a window's bars show in its patch.
constexpr double sun_spread = 0.035;
constexpr double indoor_sun_spread = 0.014;

/// In metres. Ambient occlusion reaches no farther, outdoors and indoors.
constexpr double max_occlusion_radius = 1.2;
constexpr double indoor_occlusion_radius = 0.6;

}  // namespace

Lighting::Lighting(const Occluders& occluders, const ProjectiveCamera& camera,
                   const RenderOptions& options)
    : occluders_{occluders},
      camera_{camera},
      options_{options},
      to_sun_{options.sun ? direction_to(*options.sun) : sun_over_shoulder(camera)},
      to_fill_{glm::normalize(0.6 * camera.right() - camera.forward())} {
  const Box& box = occluders.box();
  occlusion_radius_ =
      box.empty() ? 1 : std::min(0.06 * glm::length(box.size()), max_occlusion_radius);
}

void Lighting::adapt_to_eye(const std::function<Preview()>& make_preview) {
  if (!is_indoors(occluders_, camera_.eye())) {
    if (!options_.sun && options_.shading == Shading::lit && camera_.pixel_angle() > 0)
      to_sun_ = sun_in_street(occluders_, camera_, make_preview());
    return;
  }
  const Preview preview = make_preview();
  if (!options_.sun) to_sun_ = sun_through_windows(occluders_, preview).value_or(to_sun_);
  occlusion_radius_ = std::min(occlusion_radius_, indoor_occlusion_radius);
  interior_.emplace(occluders_, camera_, preview);
}

glm::vec3 Lighting::outdoor_light(glm::dvec3 normal, double sun_share, double sky_share) const {
  const auto facing = [&](glm::dvec3 direction) {
    return static_cast<float>(std::max(glm::dot(normal, direction), 0.0));
  };
  const glm::vec3 ambient =
      glm::mix(ground_light, sky_light, static_cast<float>(normal.z + 1) / 2) +
      fill_light * facing(to_fill_);
  // A drawing's floors should be light, so that the dark caps of a section stand out.
  const float sky_strength = occluders_.has_section() ? 2.2F : 1;
  return ambient * (sky_strength * static_cast<float>(sky_share)) +
         sun_light * (facing(to_sun_) * static_cast<float>(sun_share * (0.8 + 0.2 * sky_share)));
}

/// In the open, a point lifted off its surface is as far from everything as it was lifted; the
/// shortfall measures how much sky is hidden (Evans, "Fast Approximations for Global
/// Illumination").
void Lighting::find_occlusion(std::span<const ShadingPoint> places, Visibilities& sky) const {
  PointTile tile;
  tile.count = static_cast<int>(places.size());
  for (const auto& [height, weight] :
       {std::pair{0.06, 0.2}, {0.18, 0.24}, {0.45, 0.24}, {1.0, 0.2}}) {
    const double lifted = height * occlusion_radius_;
    for (int lane = 0; lane < tile.count; ++lane)
      tile.points.set(lane, places[lane].point + lifted * places[lane].normal);
    occluders_.measure_clearance(tile, lifted);
    for (int lane = 0; lane < tile.count; ++lane)
      sky[lane] *= 1 - weight * std::pow(1 - tile.distance[lane] / lifted, 1.5);
  }
}

void Lighting::shade(std::span<const ShadingPoint> places, std::span<glm::vec3> light) const {
  Visibilities sun;
  Visibilities sky;
  sky.fill(1);
  RayPacket rays;
  find_shadows(occluders_, to_sun_, places, rays, sun);
  if (options_.shading == Shading::lit) {
    soften_shadows(occluders_, to_sun_,
                   {interior_ ? indoor_sun_spread : sun_spread, occlusion_radius_ / 6}, rays, sun);
    find_occlusion(places, sky);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    const glm::dvec3 normal = places[i].normal;
    light[i] = interior_ ? interior_->light(
                               places[i], sun[i] * std::max(glm::dot(normal, to_sun_), 0.0), sky[i])
                         : outdoor_light(normal, sun[i], sky[i]);
  }
}

}  // namespace ifcsdf

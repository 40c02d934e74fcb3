#include "render/interior.h"

#include <algorithm>

#include "base/tolerances.h"

namespace ifcsdf {
namespace {

constexpr glm::vec3 ambient_from_above{0.36, 0.36, 0.365};
constexpr glm::vec3 ambient_from_below{0.44, 0.42, 0.385};
constexpr glm::vec3 lamp_light{0.44, 0.42, 0.38};
constexpr glm::vec3 window_light{0.95, 1, 1.07};
constexpr glm::vec3 sun_patch_light{4.6, 3.9, 2.7};

/// The share of the sky that is hidden from a point indoors, at least.
constexpr double indoor_cover = 0.75;

/// The daylight on a room's brighter surfaces is scaled to this, however small its windows are.
constexpr float metered_daylight = 0.75F;

/// Fainter daylight than this comes through a crack, and is not scaled up to light the room.
constexpr float faintest_daylight = 0.02F;

/// Scaled daylight levels off towards this, so that what is near a window or outside keeps colour.
constexpr float brightest_daylight = 2;

/// The value below which that share of the values lies.
template <class Number>
Number quantile(std::vector<Number> values, double share) {
  const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

/// Brings the geometric mean of the luminances towards a light grey (Reinhard et al., "Photographic
/// Tone Reproduction", 2002). It goes only part of the way, so that a white room stays lighter than
/// a grey one, and stops before the lighter surfaces wash out.
float metered_exposure(const std::vector<float>& luminances) {
  constexpr float key = 0.5F;
  constexpr float adaptation = 0.62F;
  constexpr float highlight = 0.88F;
  float log_sum = 0;
  for (const float luminance : luminances) log_sum += std::log(luminance);
  const float mean = std::exp(log_sum / static_cast<float>(luminances.size()));
  return std::min({std::pow(key / mean, adaptation), highlight / quantile(luminances, 0.85), 3.0F});
}

}  // namespace

bool is_indoors(const Occluders& occluders, glm::dvec3 point) {
  if (occluders.past_section(point) > 0) return false;
  RayPacket rays;
  rays.count = lane_capacity;
  // A sunflower's seeds, lifted from the disk to the dome, weigh the sky by the cosine.
  for (int lane = 0; lane < rays.count; ++lane) {
    const double share = (lane + 0.5) / rays.count;
    const glm::dvec2 seed = std::sqrt(share) * at_angle(2 * pi * std::numbers::phi * lane);
    occluders.aim(rays, lane, {point, {seed, std::sqrt(1 - share)}});
  }
  occluders.trace(rays);
  return static_cast<double>(std::ranges::count(rays.distance, infinity)) <=
         (1 - indoor_cover) * lane_capacity;
}

Interior::Interior(const Occluders& occluders, const ProjectiveCamera& camera,
                   const Preview& preview)
    : camera_{camera}, daylight_{occluders, camera, preview} {
  std::vector<Sample> seen;
  std::ranges::copy_if(preview.samples, std::back_inserter(seen), &Sample::takes_light);
  if (seen.empty()) return;
  std::vector<double> distances;
  std::vector<float> daylights;
  for (const Sample& sample : seen) {
    distances.push_back(glm::distance(sample.place.point, camera.eye()));
    daylights.push_back(daylight_.at(sample.place));
  }
  lamp_range_ = 1.3 * quantile(distances, 0.5) + tolerance::shadow_bias;
  daylight_gain_ = metered_daylight / std::max(quantile(daylights, 0.75), faintest_daylight);

  std::vector<float> luminances;
  luminances.reserve(seen.size());
  for (const Sample& sample : seen) {
    // Black is metered as a dark grey, since it has no logarithm.
    const glm::vec3 reflected = (sample.colour + 0.02F) * light(sample.place, 0, 1);
    luminances.push_back(glm::dot(reflected, glm::vec3{0.2126, 0.7152, 0.0722}));
  }
  exposure_ = metered_exposure(luminances);
}

glm::vec3 Interior::light(const ShadingPoint& place, double sun, double openness) const {
  const auto& [point, normal] = place;
  // One side of the room is a little brighter, so that two walls never meet in the same tone.
  const glm::vec3 ambient =
      glm::mix(ambient_from_below, ambient_from_above, static_cast<float>(normal.z + 1) / 2) *
      static_cast<float>(1 + 0.2 * glm::dot(normal, camera_.right()));

  const glm::dvec3 to_lamp = (camera_.eye() - point) / lamp_range_;
  const double distance2 = glm::dot(to_lamp, to_lamp);
  const double facing = glm::dot(normal, to_lamp);
  const double lamp = facing > 0 ? facing / (std::sqrt(distance2) * (1 + distance2)) : 0;

  const float scaled = daylight_gain_ * daylight_.at(place);
  const float daylight = scaled / (1 + scaled / brightest_daylight);
  const glm::vec3 soft = ambient + lamp_light * static_cast<float>(lamp) + window_light * daylight;
  return exposure_ *
         (soft * static_cast<float>(openness) + sun_patch_light * static_cast<float>(sun));
}

}  // namespace ifcsdf

// The light that falls on surfaces: a sun and a sky, or indoors what comes in of them. Soft shadows
// and ambient occlusion are read from the distance field, so they take no random samples and leave
// no noise.
#pragma once

#include "render/interior.h"
#include "render/sunlight.h"

namespace ifcsdf {

/// The light that a lit surface sends back, as film would take it: dark colours are lifted, and
/// white stays short of the paper's, so that it shows against it.
[[nodiscard]] inline glm::vec3 tone_mapped(glm::vec3 colour, glm::vec3 light) {
  const glm::vec3 reflected = (colour + 0.012F) * light;
  return 1.5F * reflected / (1.0F + 0.72F * reflected);
}

/// The same with a shoulder, which keeps the far brighter patches of sun in a room from clipping.
[[nodiscard]] inline glm::vec3 tone_mapped_indoors(glm::vec3 colour, glm::vec3 light) {
  constexpr float knee = 0.6F;
  const glm::vec3 tone = tone_mapped(colour, light);
  const glm::vec3 excess = glm::max(tone - knee, 0.0F);
  return glm::min(tone, knee) + excess / (1.0F + 1.85F * excess);
}

class Lighting {
 public:
  /// All three must outlive it.
  Lighting(const Occluders& occluders, const ProjectiveCamera& camera,
           const RenderOptions& options);

  /// Suits the light to the room or the street in which the camera stands. It asks for a preview
  /// only if it needs one.
  void adapt_to_eye(const std::function<Preview()>& make_preview);

  /// The light that falls on up to `lane_capacity` places that lie together.
  void shade(std::span<const ShadingPoint> places, std::span<glm::vec3> light) const;

  /// With nothing in the way.
  [[nodiscard]] glm::vec3 unshadowed(glm::dvec3 normal) const {
    return outdoor_light(normal, 1, 1);
  }

  /// What the picture shows of a colour in that light.
  [[nodiscard]] glm::vec3 exposed(glm::vec3 colour, glm::vec3 light) const {
    return interior_ ? tone_mapped_indoors(colour, light) : tone_mapped(colour, light);
  }

 private:
  [[nodiscard]] glm::vec3 outdoor_light(glm::dvec3 normal, double sun_share,
                                        double sky_share) const;
  void find_occlusion(std::span<const ShadingPoint> places, Visibilities& sky) const;

  const Occluders& occluders_;
  const ProjectiveCamera& camera_;
  const RenderOptions& options_;
  glm::dvec3 to_sun_;
  glm::dvec3 to_fill_;
  double occlusion_radius_;
  std::optional<Interior> interior_;
};

}  // namespace ifcsdf

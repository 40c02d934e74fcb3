// The light that falls on surfaces: a sun and a sky. Soft shadows and ambient occlusion are read
// from the distance field, so they take no random samples and leave no noise.
#pragma once

#include "render/camera.h"
#include "scene/kernels.h"

namespace ifcsdf {

/// A point of a surface, with the normal on the side that is seen.
struct Surfel {
  glm::dvec3 point;
  glm::dvec3 normal;
};

/// The light that a lit surface sends back, as film would take it: dark colours are lifted, and
/// white stays short of the paper's, so that it shows against it.
[[nodiscard]] inline glm::vec3 tone_mapped(glm::vec3 colour, glm::vec3 light) {
  const glm::vec3 reflected = (colour + 0.012F) * light;
  return 1.5F * reflected / (1.0F + 0.72F * reflected);
}

/// Sun and sky. The sun stands over the viewer's left shoulder, so every view is lit well.
class Lighting {
 public:
  /// The section is measured from the index's origin.
  Lighting(const SceneIndex& index, const ProjectiveCamera& camera, Shading shading,
           const RayQuery& camera_query, const std::optional<Plane>& section);

  /// The light that falls on up to `lane_capacity` surfels that lie together.
  void shade(std::span<const Surfel> surfels, std::span<glm::vec3> light) const;

  /// With nothing in the way.
  [[nodiscard]] glm::vec3 unshadowed(glm::dvec3 normal) const { return light_at(normal, 1, 1); }

 private:
  using Visibilities = std::array<double, lane_capacity>;

  [[nodiscard]] glm::vec3 light_at(glm::dvec3 normal, double sun_share, double sky_share) const;
  void find_shadows(std::span<const Surfel> surfels, RayPacket& rays, Visibilities& sun) const;
  void soften_shadows(const RayPacket& rays, Visibilities& sun) const;
  void find_occlusion(std::span<const Surfel> surfels, Visibilities& sky) const;

  /// The distance to the opaque surfaces that the section leaves, up to `limit`.
  void measure_clearance(PointTile& tile, double limit) const;

  const SceneIndex& index_;
  Kernels kernels_;
  std::optional<Plane> section_;
  Shading shading_;
  RayQuery shadow_query_;
  glm::dvec3 to_sun_;
  glm::dvec3 to_fill_;
  double occlusion_radius_;
};

}  // namespace ifcsdf

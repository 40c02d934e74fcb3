// The integrator, as pbrt calls it: follows packets of camera rays into the scene, through glass
// and past the section, and reports what each one sees.
#pragma once

#include "render/focus.h"
#include "render/lighting.h"
#include "render/materials.h"

namespace ifcsdf {

/// The scene or the focus, and the options, must outlive it.
class Integrator {
 public:
  Integrator(const Scene& scene, const RenderOptions& options, const Framing& framing = {});
  Integrator(const Focus& focus, const RenderOptions& options, const Framing& framing);
  Integrator(const Integrator&) = delete;
  Integrator& operator=(const Integrator&) = delete;

  [[nodiscard]] const ProjectiveCamera& camera() const { return camera_; }
  [[nodiscard]] const Lighting& lighting() const { return lighting_; }

  /// To the first surface, glass included, with no colours.
  void trace_first_hit(std::span<const glm::dvec2> pixels, Samples& samples) const;

  /// The marcher's steps on the way to that surface.
  [[nodiscard]] LaneArray<double> count_steps(std::span<const glm::dvec2> pixels) const;

  /// Through glass to the first opaque surface. `first`, if given, gets what `trace_first_hit`
  /// gives.
  void trace(std::span<const glm::dvec2> pixels, Samples& samples, Samples* first) const;

 private:
  [[nodiscard]] Preview preview() const;

  /// Sets up the rays, and ends those that start in a cap of the section.
  void start(std::span<const glm::dvec2> pixels, RayPacket& rays, Samples& samples) const;
  void end_at_caps(RayPacket& rays, Samples& samples) const;

  [[nodiscard]] SurfaceInteraction interaction(const Ray& ray, const Crossing& crossing) const;
  void record_first(const RayPacket& rays, Samples& samples) const;
  void trace_layers(RayPacket& rays, Samples& samples, Samples* first) const;

  /// Colours the sample at the ray's crossing, and returns whether the ray goes on through it.
  bool shade_crossing(const Ray& ray, const Crossing& crossing, Sample& sample) const;

  /// Takes opaque faces that coincide with the clear ones just crossed, and lost the tie.
  void shade_coincident(RayPacket& rays, Samples& samples) const;

  PacketQueries scene_;
  const RenderOptions& options_;
  std::optional<Plane> section_;  ///< From `PacketQueries::origin`.
  ProjectiveCamera camera_;
  RayQuery query_;
  Occluders occluders_;
  Lighting lighting_;
  Materials materials_;
  double sample_width_;  ///< In pixels.
  std::optional<Ghosts> ghosts_;
};

}  // namespace ifcsdf

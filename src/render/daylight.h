// The light of the sky that reaches a room through its windows.
//
// It varies slowly, so it is measured at a few thousand irradiance probes and interpolated, as in
// Ward's irradiance cache. A probe floats in front of each surface of the preview, and counts the
// rays that escape from it. Each block of 4 × 4 probes shares out one even set of directions, and a
// filter puts the set together again (Keller and Heidrich, "Interleaved Sampling", 2001). So
// nothing is random, and a few rays for each probe leave no noise.
#pragma once

#include "render/camera.h"
#include "render/occluders.h"
#include "render/sample.h"

namespace ifcsdf {

class Daylight {
 public:
  /// The camera must outlive it.
  Daylight(const Occluders& occluders, const ProjectiveCamera& camera, const Preview& preview);

  /// The irradiance on a place in the picture: about 1 in the open, and 0 in a closed room.
  [[nodiscard]] float at(const ShadingPoint& place) const;

 private:
  struct Probe {
    glm::vec3 point{0};
    float inverse_reach2 = 0;  ///< 1 / r², if it speaks for points within r. 0 if it is no probe.

    /// The first two bands of spherical harmonics: the mean over all directions d of
    /// (d, 1) × radiance.
    glm::vec4 light{0};

    /// How well it speaks for a point.
    [[nodiscard]] float weight_at(glm::vec3 p) const;
  };

  [[nodiscard]] Probe filtered(glm::ivec2 cell) const;

  const ProjectiveCamera& camera_;
  double spacing_;
  glm::ivec2 size_;
  std::vector<Probe> probes_;
};

}  // namespace ifcsdf

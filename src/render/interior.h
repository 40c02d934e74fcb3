// The light in a room, set as a photographer would set it. Daylight from the windows is the key
// light. An even ambient light stands for what the walls send back, and a lamp at the camera gives
// form and depth even where there is no window. The exposure is metered from the preview.
#pragma once

#include "render/daylight.h"

namespace ifcsdf {

/// Whether most of the sky is hidden from a point.
[[nodiscard]] bool is_indoors(const Occluders& occluders, glm::dvec3 point);

class Interior {
 public:
  /// The camera must outlive it.
  Interior(const Occluders& occluders, const ProjectiveCamera& camera, const Preview& preview);

  /// `sun` is the share of a square hit by the sun that the place gets, and `openness` what
  /// ambient occlusion leaves.
  [[nodiscard]] glm::vec3 light(const ShadingPoint& place, double sun, double openness) const;

 private:
  const ProjectiveCamera& camera_;
  Daylight daylight_;
  float daylight_gain_ = 1;
  double lamp_range_ = 1;  ///< The distance at which the lamp's light has halved.
  float exposure_ = 1;
};

}  // namespace ifcsdf

// A close-up of a clash among its surroundings, with an inset at a larger scale. The smaller
// element is drawn solid, and the larger as glass over it, so that what one hides of the other
// still shows. Both show through the surroundings.
#pragma once

#include "ifcsdf/render.h"

namespace ifcsdf::report {

inline constexpr glm::dvec3 overlap_colour{0.86, 0.12, 0.12};

class ClashView {
 public:
  /// `moving` is the element of the two that gives way.
  ClashView(const Scene& scene, const Clash& clash, std::int32_t moving);

  [[nodiscard]] Camera camera() const;

  /// It cuts away the surroundings between the camera and the clash, and is level.
  [[nodiscard]] Plane section() const;

  [[nodiscard]] Image draw() const;

 private:
  [[nodiscard]] glm::dvec3 best_direction() const;
  [[nodiscard]] Image draw(const Camera& camera, glm::ivec2 size, bool with_surroundings) const;
  [[nodiscard]] std::vector<bool> overlapping_pixels(const RenderOptions& options,
                                                     const Picture& solid,
                                                     const Picture& glass) const;

  Clash clash_;
  glm::dvec3 place_;
  glm::dvec3 move_;  ///< Of the element that gives way.
  bool solid_moves_;
  Scene solid_;  ///< The smaller element alone.
  Scene glass_;
  Scene surroundings_;
  Box box_;  ///< What the picture frames.
  glm::dvec3 towards_eye_;
};

}  // namespace ifcsdf::report

// A close-up of a clash. The smaller element is drawn solid, and the larger as glass over it, so
// that what one hides of the other still shows.
#pragma once

#include "ifcsdf/render.h"

namespace ifcsdf::report {

inline constexpr glm::dvec3 smaller_colour{0.98, 0.76, 0.33};
inline constexpr glm::dvec3 larger_colour{0.56, 0.72, 0.92};
inline constexpr glm::dvec3 overlap_colour{0.86, 0.12, 0.12};

class ClashView {
 public:
  ClashView(const Scene& scene, const Clash& clash);

  [[nodiscard]] std::int32_t smaller() const { return smaller_; }
  [[nodiscard]] std::int32_t larger() const { return larger_; }

  /// What the picture frames.
  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Camera& camera() const { return camera_; }
  [[nodiscard]] Image draw() const;

 private:
  [[nodiscard]] Camera best_camera() const;

  Clash clash_;
  std::int32_t smaller_;
  std::int32_t larger_;
  Scene solid_;  ///< The smaller element alone.
  Scene glass_;
  Box box_;
  Camera camera_;
};

}  // namespace ifcsdf::report

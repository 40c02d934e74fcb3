// Turns the caller's `Camera`, in which most is optional, into rays, and frames the scene if need
// be.
#pragma once

#include "geometry/plane.h"
#include "ifcsdf/render.h"

namespace ifcsdf {

/// How a camera with no eye stands, where the caller's `Camera` does not say.
struct Framing {
  std::optional<glm::dvec3> forward{};  ///< Of unit length, in place of the view's direction.
  double fov = 28 * degree;
  double share = 0.92;  ///< Of the picture's width or height, that the scene fills.
};

/// A camera with all its choices made. Picture coordinates are in pixels from the top left corner.
class ProjectiveCamera {
 public:
  /// Rays are measured from `origin`. The size and the camera must have passed their checks below.
  /// Throws Error, naming the option, if the camera makes no sense in this scene.
  ProjectiveCamera(const Scene& scene, const RenderOptions& options, const Framing& framing,
                   glm::dvec3 origin);

  [[nodiscard]] glm::dvec3 eye() const { return eye_; }
  [[nodiscard]] glm::dvec3 right() const { return right_; }
  [[nodiscard]] glm::dvec3 up() const { return up_; }
  [[nodiscard]] glm::dvec3 forward() const { return forward_; }

  /// With a direction of unit length.
  [[nodiscard]] Ray ray(glm::dvec2 at) const {
    const glm::dvec3 aside = (at.x - middle_.x) * right_ + (middle_.y - at.y) * up_;
    return {eye_ + pixel_size_ * aside,
            pixel_angle_ > 0 ? glm::normalize(forward_ + pixel_angle_ * aside) : forward_};
  }

  /// A pixel is `pixel_size + pixel_angle · depth` wide. One of the two is zero.
  [[nodiscard]] double pixel_size() const { return pixel_size_; }
  [[nodiscard]] double pixel_angle() const { return pixel_angle_; }
  [[nodiscard]] double depth(glm::dvec3 p) const { return glm::dot(p - eye_, forward_); }
  [[nodiscard]] double pixel_width(glm::dvec3 p) const {
    return pixel_size_ + pixel_angle_ * depth(p);
  }

  /// Where in the picture a point in front of the camera is.
  [[nodiscard]] glm::dvec2 project(glm::dvec3 p) const {
    return middle_ +
           glm::dvec2{glm::dot(p - eye_, right_), -glm::dot(p - eye_, up_)} / pixel_width(p);
  }

 private:
  void frame(const std::vector<glm::dvec3>& corners, const Camera& camera, double share);

  glm::dvec3 eye_{0};
  glm::dvec3 right_{};
  glm::dvec3 up_{};
  glm::dvec3 forward_{};
  glm::dvec2 middle_;
  double pixel_size_ = 0;
  double pixel_angle_ = 0;
};

/// Throws Error for what makes no sense in any scene.
void check_camera(const Camera& camera);

/// How many camera rays a picture takes at least.
[[nodiscard]] inline std::size_t ray_count(const RenderOptions& options) {
  return static_cast<std::size_t>(options.width) * options.height * options.samples;
}

/// Throws Error unless a picture can have this size.
void check_size(int width, int height);

}  // namespace ifcsdf

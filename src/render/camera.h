// Turns the caller's `Camera`, in which most is optional, into rays, and frames the scene if need
// be.
#pragma once

#include "ifcsdf/render.h"

namespace ifcsdf {

/// A camera with all its choices made. Picture coordinates are in pixels from the top left corner.
class ProjectiveCamera {
 public:
  /// Rays are measured from `origin`. Throws Error, naming the option, if one makes no sense.
  ProjectiveCamera(const Scene& scene, const RenderOptions& options, glm::dvec3 origin);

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

 private:
  void frame(const std::vector<glm::dvec3>& corners, const Camera& camera);

  glm::dvec3 eye_{0};
  glm::dvec3 right_{};
  glm::dvec3 up_{};
  glm::dvec3 forward_{};
  glm::dvec2 middle_;
  double pixel_size_ = 0;
  double pixel_angle_ = 0;
};

/// Throws Error for what makes no sense in any scene. The options' names get the prefix.
void check_camera(const Camera& camera, std::string_view prefix = "");

/// Throws Error unless a picture can have this size.
void check_size(int width, int height);

/// With a normal of unit length. Throws Error, which names it as `what`, if it is no plane.
[[nodiscard]] Plane checked(const Plane& plane, const std::string& what);

}  // namespace ifcsdf

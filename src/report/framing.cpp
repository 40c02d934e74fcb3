#include "report/framing.h"

#include "geometry/affine.h"

namespace ifcsdf::report {
namespace {

/// Vertical. The horizontal one is then 57.8°, and BCF 2.1 allows 45° to 60°.
constexpr double close_up_fov = 45 * degree;

}  // namespace

Camera camera_framing(const Box& box, glm::dvec3 towards_eye) {
  const glm::dvec3 right = glm::normalize(glm::cross(glm::dvec3{0, 0, 1}, towards_eye));
  const glm::dvec3 up = glm::cross(towards_eye, right);
  double distance = 0;
  for (int i = 0; i < 8; ++i) {
    const glm::dvec3 arm = corner(box, i) - box.centre();
    const double aside =
        std::max(std::abs(glm::dot(arm, right)) * close_up_size.y / close_up_size.x,
                 std::abs(glm::dot(arm, up)));
    distance = std::max(distance, glm::dot(arm, towards_eye) + aside / std::tan(close_up_fov / 2));
  }
  return {.eye = box.centre() + distance * towards_eye,
          .target = box.centre(),
          .up = up,
          .fov = close_up_fov};
}

Plane section_before(const Box& box, const Camera& camera) {
  constexpr double clearance = 0.1;
  const glm::dvec3 normal = glm::normalize(camera.eye.value_or(box.max) - box.centre());
  return {box.centre() + (glm::dot(glm::abs(normal), box.size()) / 2 + clearance) * normal, normal};
}

}  // namespace ifcsdf::report

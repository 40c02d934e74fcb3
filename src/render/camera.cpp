#include "render/camera.h"

#include <fmt/format.h>
#include <algorithm>

#include "base/tolerances.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In radians. A narrower field of view is none.
constexpr double zero_field_of_view = 1e-9;

glm::dvec3 forward_of(View view) {
  constexpr std::array<glm::dvec3, 7> directions{
      {{-0.85, 1, -0.72}, {0, 0, -1}, {0, 0, 1}, {0, 1, 0}, {0, -1, 0}, {1, 0, 0}, {-1, 0, 0}}};
  return glm::normalize(directions.at(static_cast<std::size_t>(view)));
}

/// Points whose hull holds what the section leaves of the scene.
std::vector<glm::dvec3> corners_of(const Scene& scene, const std::optional<Plane>& section,
                                   double offset) {
  std::vector<glm::dvec3> corners;
  const auto height = [&](glm::dvec3 p) {
    return section ? glm::dot(p - section->point, section->normal) : 0;
  };
  for (std::size_t element = 0; element < scene.elements().size(); ++element) {
    const Box box = scene.bounds(static_cast<std::int32_t>(element)).padded(offset);
    for (int i = 0; i < 8 && !box.empty(); ++i) {
      const glm::dvec3 p = corner(box, i);
      if (height(p) > 0) continue;
      corners.push_back(p);
      for (const int axis_bit : {1, 2, 4}) {
        const glm::dvec3 q = corner(box, i ^ axis_bit);
        if (height(q) > 0) corners.push_back(glm::mix(p, q, height(p) / (height(p) - height(q))));
      }
    }
  }
  if (corners.empty()) corners = {glm::dvec3{-1}, glm::dvec3{1}};
  return corners;
}

}  // namespace

void check_camera(const Camera& camera) {
  const auto require = [&](bool holds, std::string_view option, std::string_view cause) {
    if (!holds) throw Error{fmt::format("{}: {}", option, cause)};
  };
  for (const auto& [point, name] :
       {std::pair{camera.eye, "eye"}, {camera.target, "target"}, {camera.up, "up"}}) {
    require(!point || glm::length(*point) < 1e12, name, "it must be within 1e12 m of the origin");
  }
  require(!camera.fov || !camera.ortho, "ortho", "give either it or fov");
  require(!camera.fov || (*camera.fov > zero_field_of_view && *camera.fov < pi), "fov",
          "it must lie between 0 and 180 degrees");
  require(!camera.ortho || (*camera.ortho >= 0 && *camera.ortho < 1e12), "ortho",
          "it must be a height of less than 1e12 m");
  require(!camera.eye || camera.view == View::iso, "view", "give either it or eye");
  require(!camera.up || glm::length(*camera.up) > 0, "up", "it must not be zero");
  if (!camera.eye || !camera.target) return;
  const glm::dvec3 forward = *camera.target - *camera.eye;
  require(glm::length(forward) > 0, "target", "it must differ from eye");
  require(
      !camera.up || glm::length(glm::cross(glm::normalize(forward), glm::normalize(*camera.up))) >
                        tolerance::parallel_view,
      "up", "it must not run along the line of sight");
}

void check_size(int width, int height) {
  if (width < 1 || height < 1) throw Error{"size must be at least 1x1"};
  if (std::int64_t{width} * height > Image::max_pixels)
    throw Error{"size is past the limit of " + std::to_string(Image::max_pixels) + " pixels"};
}

ProjectiveCamera::ProjectiveCamera(const Scene& scene, const RenderOptions& options,
                                   const Framing& framing, glm::dvec3 origin)
    : middle_{options.width / 2.0, options.height / 2.0} {
  const Camera& camera = options.camera;
  const bool needs_scene = !camera.eye || !camera.target || camera.ortho == 0.0;
  const std::vector<glm::dvec3> corners =
      needs_scene ? corners_of(scene, options.section, options.offset) : std::vector<glm::dvec3>{};
  Box box;
  for (const glm::dvec3& p : corners) box.add(p);
  forward_ = camera.eye ? glm::normalize(camera.target.value_or(box.centre()) - *camera.eye)
                        : framing.forward.value_or(forward_of(camera.view));
  if (!is_finite(forward_)) throw Error{"eye: it is the middle of the scene, so it needs a target"};
  const glm::dvec3 default_up = std::abs(forward_.z) > 1 - tolerance::parallel_view
                                    ? glm::dvec3{0, forward_.z < 0 ? 1 : -1, 0}
                                    : glm::dvec3{0, 0, 1};
  right_ = glm::cross(forward_, glm::normalize(camera.up.value_or(default_up)));
  if (!(glm::length(right_) > tolerance::parallel_view))
    throw Error{"up: it must not run along the line of sight"};
  right_ = glm::normalize(right_);
  up_ = glm::cross(right_, forward_);
  if (camera.fov || (!camera.ortho && (camera.eye || camera.view == View::iso))) {
    pixel_angle_ =
        std::tan(camera.fov.value_or(camera.eye ? 45 * degree : framing.fov) / 2) / middle_.y;
  }
  frame(corners, camera, framing.share);
  eye_ -= origin;
}

void ProjectiveCamera::frame(const std::vector<glm::dvec3>& corners, const Camera& camera,
                             double share) {
  const Placement view{
      camera.eye.value_or(camera.target.value_or(corners.empty() ? glm::dvec3{0} : corners[0])),
      {right_, up_, forward_}};
  // The four sides of the frustum, each pushed in until it touches the scene.
  const glm::dvec2 slope = share * pixel_angle_ * middle_;
  glm::dvec2 low{infinity};
  glm::dvec2 high{-infinity};
  Interval depths;
  for (const glm::dvec3& world : corners) {
    const glm::dvec3 p = view.to_local(world);
    low = glm::min(low, glm::dvec2{p} + slope * p.z);
    high = glm::max(high, glm::dvec2{p} - slope * p.z);
    depths = {std::min(depths.min, p.z), std::max(depths.max, p.z)};
  }
  const bool is_aimed = camera.eye || camera.target;
  glm::dvec2 centre = is_aimed ? glm::dvec2{0} : (low + high) / 2.0;
  const glm::dvec2 half = glm::max(high - centre, centre - low);
  double back = 0.01 * (depths.max - depths.min) + 0.01 - depths.min;
  if (pixel_angle_ > 0) {
    back = std::max({back, half.x / slope.x, half.y / slope.y});
    // Along the axis that has room to spare, perspective pulls the scene off centre.
    const int loose = half.x / slope.x < half.y / slope.y ? 0 : 1;
    for (int step = 0; step < 3 && !is_aimed; ++step) {
      Interval seen;
      for (const glm::dvec3& world : corners) {
        const glm::dvec3 p = view.to_local(world);
        const double angle = (p[loose] - centre[loose]) / (p.z + back);
        seen = {std::min(seen.min, angle), std::max(seen.max, angle)};
      }
      centre[loose] += seen.middle() * (depths.middle() + back);
    }
  } else {
    const double fitted =
        std::max({half.x / middle_.x, half.y / middle_.y, tolerance::zero_length}) / share;
    pixel_size_ = camera.ortho > 0.0 ? *camera.ortho / (2 * middle_.y) : fitted;
  }
  eye_ = camera.eye.value_or(view.to_world({centre, -back}));
}

}  // namespace ifcsdf

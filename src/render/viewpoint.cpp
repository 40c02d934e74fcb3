#include "render/viewpoint.h"

#include "base/parallel.h"
#include "base/tolerances.h"
#include "render/sunlight.h"

namespace ifcsdf {
namespace {

/// Of the picture's width or height. The rest shows where the elements are.
constexpr double focus_share = 0.72;

constexpr std::size_t witness_count = 192;

/// What surface behind a ghost is worth, beside surface in clear view.
constexpr double ghosted_worth = 0.3;

/// A point of the surface in focus, and the area that it stands for.
struct Witness {
  SurfacePoint surface;
  double area;
};

/// Spread over all the elements, or over an even choice of them if they are many.
std::vector<Witness> witnesses_of(const Focus& focus, const RenderOptions& options) {
  const Scene& scene = focus.scene();
  std::vector<std::int32_t> elements;
  for (std::int32_t element = 0; element < std::ssize(scene.elements()); ++element) {
    if (!scene.bounds(element).empty()) elements.push_back(element);
  }
  const std::size_t chosen = std::min(elements.size(), witness_count);
  std::vector<Witness> witnesses;
  for (std::size_t i = 0; i < chosen; ++i) {
    const std::int32_t element = elements[i * elements.size() / chosen];
    const std::vector<SurfacePoint> points = scene.sample(element, witness_count / chosen);
    const double area = scene.area(element);
    for (const SurfacePoint& point : points) {
      const std::optional<Plane>& section = options.section;
      if (section && glm::dot(point.point - section->point, section->normal) > 0) continue;
      witnesses.push_back({point, area / static_cast<double>(points.size())});
    }
  }
  return witnesses;
}

/// The projected area of the witnesses that the camera sees.
double visible_area(const Focus& focus, const RenderOptions& options, const Framing& framing,
                    std::span<const Witness> witnesses) {
  const ProjectiveCamera camera{focus.scene(), options, framing, glm::dvec3{0}};
  // An eye in the ground or in a wall has all of that before it.
  const bool is_buried =
      camera.pixel_angle() > 0 && focus.whole().signed_distance(camera.eye()) < 0;
  double area = 0;
  for (const auto& [surface, share] : witnesses) {
    const Ray sight = camera.ray(camera.project(surface.point));
    const double facing = -glm::dot(surface.normal, sight.direction);
    if (!(facing > 0)) continue;
    // It starts just off the surface, so whatever touches or buries that is in its way.
    const Ray back{surface.point + tolerance::shadow_bias * surface.normal, -sight.direction};
    const double length = std::min(glm::distance(surface.point, sight.origin),
                                   span_behind(options.section, back).max);
    const RayOptions limits{.max_distance = std::max(length, 0.0), .texture_coordinates = false};
    if (!is_buried && focus.whole().raycast(back, limits).element == no_element) {
      area += share * facing;
    } else if (focus.scene().raycast(back, limits).element == no_element) {
      area += ghosted_worth * share * facing;
    }
  }
  return area;
}

}  // namespace

Framing clear_view(const Focus& focus, const RenderOptions& options) {
  const Camera& camera = options.camera;
  if (camera.eye || camera.target || camera.view != View::iso) return {.share = focus_share};

  // People know things best from a little above and from a corner, and without wide-angle
  // distortion. So other views must show more to win.
  std::vector<Framing> candidates;
  std::vector<double> scores;
  for (const auto& [fov, lens_worth] : {std::pair{28, 1.0}, {60, 0.85}}) {
    for (const auto& [elevation, height_worth] :
         {std::pair{28, 1.0}, {10, 0.85}, {50, 0.75}, {-20, 0.4}}) {
      for (const int azimuth : {150, 120, 210, 240, 60, 30, 300, 330}) {
        candidates.push_back(
            {-direction_to({azimuth * degree, elevation * degree}), fov * degree, focus_share});
        scores.push_back(lens_worth * height_worth);
      }
    }
  }
  const std::vector<Witness> witnesses = witnesses_of(focus, options);
  for_each_index(0, candidates.size(), [&](std::size_t i) {
    scores[i] *= visible_area(focus, options, candidates[i], witnesses);
  });
  return candidates[std::ranges::max_element(scores) - scores.begin()];
}

}  // namespace ifcsdf

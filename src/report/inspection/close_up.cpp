#include "report/inspection/close_up.h"

#include <algorithm>
#include <cmath>

#include "base/maths.h"
#include "geometry/affine.h"
#include "inspect/analysis.h"
#include "render/camera.h"
#include "render/canvas.h"
#include "report/framing.h"
#include "report/inspection/heat_map.h"

namespace ifcsdf::report {
namespace {

/// The metres of its surroundings that show around an element.
constexpr double close_up_margin = 0.2;

/// A place on the design that a camera should see.
struct Landmark {
  glm::dvec3 point;
  glm::dvec3 normal;
  double weight;
};

std::vector<Landmark> landmarks_of(const Report& report, std::int32_t element) {
  constexpr std::size_t count = 64;
  const Analysis& analysis = Analysis::of(report);
  const std::vector<Match>& matches = analysis.surfaces[element].matches;
  const double allowed = analysis.inspection.elements[element].tolerance;
  std::vector<Landmark> landmarks;
  for (std::size_t i = 0; i < matches.size(); i += matches.size() / count + 1) {
    const bool is_out = std::abs(analysis.deviation(element, matches[i])) > allowed;
    landmarks.push_back({design_point(analysis, element, matches[i]), glm::dvec3{matches[i].normal},
                         is_out ? 5.0 : 1.0});
  }
  if (!matches.empty()) return landmarks;
  for (const SurfacePoint& sample : report.scene().sample(element, count))
    landmarks.push_back({sample.point, sample.normal, 1});
  return landmarks;
}

struct ScanDot {
  glm::dvec3 centre;
  glm::dvec3 colour;
};

}  // namespace

glm::dvec3 design_point(const Analysis& analysis, std::int32_t element, const Match& match) {
  return analysis.surfaces[element].motion.to_design(analysis.surfels[match.surfel].centre) -
         double{match.distance} * glm::dvec3{match.normal};
}

Camera close_up_camera(const Report& report, std::int32_t element) {
  constexpr double worth_if_hidden = 0.5;  // It still shows through the ghosts.
  const Scene& scene = report.scene();
  const std::vector<Landmark> landmarks = landmarks_of(report, element);
  const Box box = scene.bounds(element).padded(close_up_margin);
  Camera best;
  double best_score = -1;
  for (const double elevation : {20 * degree, 55 * degree, -15 * degree, -50 * degree}) {
    for (int step = 0; step < 12; ++step) {
      const glm::dvec2 around = at_angle((30 * step - 70) * degree);
      const Camera camera =
          camera_framing(box, {std::cos(elevation) * around, std::sin(elevation)});
      double score = 0;
      for (const auto& [point, normal, weight] : landmarks) {
        const glm::dvec3 to_eye = camera.eye.value_or(point) - point;
        const double facing = glm::dot(normal, glm::normalize(to_eye));
        if (facing <= 0) continue;
        const Hit hit =
            scene.raycast(Ray{point + 0.01 * normal, to_eye},
                          {.max_distance = glm::length(to_eye), .texture_coordinates = false});
        score += weight * facing * (hit.element == no_element ? 1 : worth_if_hidden);
      }
      if (elevation < 0) score *= 0.8;  // A view from below is harder to read.
      if (score <= best_score) continue;
      best_score = score;
      best = camera;
    }
  }
  return best;
}

Image close_up(const Report& report, std::int32_t element, const Camera& camera) {
  const Analysis& analysis = Analysis::of(report);
  const AsBuilt& built = analysis.inspection.elements[element];
  const bool is_missing = built.condition == Condition::missing;
  const glm::dvec3 colour = is_missing
                                ? glm::mix(condition_colour(built.condition), glm::dvec3{1}, 0.35)
                                : glm::dvec3{0.99, 0.97, 0.92};
  const RenderOptions options{
      .width = close_up_size.x,
      .height = close_up_size.y,
      .camera = camera,
      .shading = Shading::flat,
      .method = RayMethod::exact,
      .samples = 1,
      .outlines = true,
      .paint = [&](std::int32_t, glm::dvec3, glm::dvec3 normal) { return shade(normal) * colour; },
      .progress = report.options().progress,
      .focus = {element}};
  Picture picture = render(report.scene(), options);
  const ProjectiveCamera view{report.scene(), options, {}, glm::dvec3{0}};
  const auto is_in_view = [&](glm::dvec3 point) {
    if (view.depth(point) <= 0) return false;
    const glm::dvec2 at = view.project(point);
    if (!(at.x >= 0 && at.y >= 0 && at.x < options.width && at.y < options.height)) return false;
    const float depth =
        picture.depth[static_cast<int>(at.y) * options.width + static_cast<int>(at.x)];
    return view.depth(point) <= depth + 4 * view.pixel_width(point);
  };

  // A point shows if its place on the design does, so that one inside the design is not lost.
  std::vector<ScanDot> dots;
  for (const Match& match : analysis.surfaces[element].matches) {
    const glm::dvec3 foot = design_point(analysis, element, match);
    if (glm::dot(glm::dvec3{match.normal}, view.eye() - foot) > 0 && is_in_view(foot)) {
      dots.push_back({analysis.surfels[match.surfel].centre,
                      heat_colour(analysis.deviation(element, match), built.tolerance)});
    }
  }
  if (is_missing) {
    const Box around = report.scene().bounds(element).padded(close_up_margin);
    for (const Surfels::Block& block : analysis.surfels.blocks_in(around)) {
      for (std::uint32_t surfel = block.first; surfel < block.last; ++surfel) {
        const glm::dvec3 centre = analysis.surfels[surfel].centre;
        if (around.contains(centre) && is_in_view(centre))
          dots.push_back({centre, glm::dvec3{0.35}});
      }
    }
  }
  std::erase_if(dots, [&](const ScanDot& dot) { return view.depth(dot.centre) <= 0; });
  std::ranges::stable_sort(dots, std::greater{},
                           [&](const ScanDot& dot) { return view.depth(dot.centre); });
  Canvas canvas{picture.colour};
  for (const ScanDot& dot : dots) {
    const double side =
        is_missing ? 2 : std::clamp(Voxel::size / view.pixel_width(dot.centre), 3.0, 6.0);
    const glm::ivec2 from{glm::round(view.project(dot.centre) - side / 2)};
    canvas.fill(from, from + static_cast<int>(side), dot.colour);
  }
  return std::move(picture.colour);
}

}  // namespace ifcsdf::report

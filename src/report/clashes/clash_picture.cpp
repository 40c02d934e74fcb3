#include "report/clashes/clash_picture.h"

#include <algorithm>

#include "base/tolerances.h"
#include "render/camera.h"
#include "render/canvas.h"
#include "report/framing.h"
#include "scene/element_queries.h"

namespace ifcsdf::report {
namespace {

/// Stronger than that of a heat map, since here colour stands for no value.
double relief(glm::dvec3 normal) {
  return 0.84 + 0.16 * glm::dot(normal, glm::dvec3{0.3, -0.5, 0.8});
}

glm::dvec3 colour_at(const Image& image, std::size_t pixel) {
  const std::uint8_t* rgb = &image.rgba[4 * pixel];
  return glm::dvec3{rgb[0], rgb[1], rgb[2]} / 255.0;
}

/// The two points that show the distance, and the line between them.
void draw_measure(Canvas& canvas, const ProjectiveCamera& view, const Clash& clash) {
  if (std::min(view.depth(clash.point_a), view.depth(clash.point_b)) <= 0) return;
  const auto dot = [&](double share, int radius, glm::dvec3 colour) {
    const glm::ivec2 at{glm::round(view.project(glm::mix(clash.point_a, clash.point_b, share)))};
    canvas.fill(at - radius, at + radius, colour);
  };
  for (const double end : {0.0, 1.0}) dot(end, 5, glm::dvec3{1});
  for (int step = 0; step <= 200; ++step) dot(step / 200.0, step % 200 == 0 ? 3 : 1, Canvas::ink);
}

}  // namespace

ClashView::ClashView(const Scene& scene, const Clash& clash)
    : clash_{clash},
      smaller_{clash.a},
      larger_{clash.b},
      solid_{scene_of_element(scene, clash.a)},
      glass_{scene_of_element(scene, clash.b)} {
  if (solid_.area(0) > glass_.area(0)) {
    std::swap(smaller_, larger_);
    std::swap(solid_, glass_);
  }
  // Wide enough to know the elements by, and near enough to see the distance.
  const double size = glm::length(solid_.bounds().size());
  const glm::dvec3 middle = (clash.point_a + clash.point_b) / 2.0;
  const double reach = std::max(std::min(size / 2, 0.4), 1.5 * std::abs(clash.distance));
  box_ = clash.kind == ClashKind::duplicate ? solid_.bounds().padded(size / 20)
                                            : Box{middle, middle}.padded(reach);
  camera_ = best_camera();
}

Camera ClashView::best_camera() const {
  const glm::dvec3 span = clash_.point_b - clash_.point_a;
  const double length = glm::length(span);
  const glm::dvec3 middle = clash_.point_a + span / 2.0;
  Camera best;
  double best_score = -infinity;
  for (const double elevation : {25 * degree, 55 * degree, -25 * degree}) {
    for (int step = 0; step < 12; ++step) {
      const glm::dvec3 out{std::cos(elevation) * at_angle((30 * step - 65) * degree),
                           std::sin(elevation)};
      const Camera camera = camera_framing(box_, out);
      const glm::dvec3 eye = camera.eye.value_or(middle);
      // How far before the place a surface hides it, as a share of the way from the eye.
      const auto hidden = [&](const Scene& scene) {
        if (scene.signed_distance(eye) < 0) return 1.0;
        const double way = glm::distance(eye, middle);
        const Hit hit = scene.raycast(Ray{eye, middle - eye}, {.texture_coordinates = false});
        return std::clamp((way - hit.distance - length) / box_.size().x, 0.0, 1.0);
      };
      // Seen nearly from the side, the distance shows at its length.
      const double along = length > 0 ? std::abs(glm::dot(out, span)) / length : 0.4;
      const double score = -4 * std::sqrt(hidden(solid_)) - std::sqrt(hidden(glass_)) -
                           std::abs(along - 0.4) - (elevation == 25 * degree ? 0 : 0.2);
      if (score <= best_score) continue;
      best_score = score;
      best = camera;
    }
  }
  return best;
}

Image ClashView::draw() const {
  const RenderOptions options{.width = close_up_size.x,
                              .height = close_up_size.y,
                              .camera = camera_,
                              .shading = Shading::flat,
                              .method = RayMethod::exact,
                              .samples = 1,
                              .outlines = true,
                              .paint = [](std::int32_t, glm::dvec3, glm::dvec3 normal) {
                                return glm::dvec3{relief(normal)};
                              }};
  Picture solid = render(solid_, options);
  const Picture glass = render(glass_, options);
  const ProjectiveCamera view{solid_, options, {}, glm::dvec3{0}};
  const auto place_of = [](std::size_t pixel) {
    const auto index = static_cast<int>(pixel);
    return glm::ivec2{index % close_up_size.x, index / close_up_size.x};
  };

  // Where a ray meets one element within the other. A depth is a float, so a face that is flush
  // must not count.
  constexpr double margin = 2 * tolerance::depth_search;
  std::vector<bool> overlaps(solid.depth.size());
  const auto mark_overlap = [&](const Picture& of, const Scene& within) {
    std::vector<glm::dvec3> points;
    std::vector<std::size_t> pixels;
    for (std::size_t i = 0; i < of.depth.size(); ++i) {
      if (std::isinf(solid.depth[i]) || std::isinf(glass.depth[i])) continue;
      const Ray ray = view.ray(glm::dvec2{place_of(i)} + 0.5);
      points.push_back(ray.at(of.depth[i] / glm::dot(ray.direction, view.forward())));
      pixels.push_back(i);
    }
    const std::vector<Label> labels = within.classify(points, {margin, margin});
    for (std::size_t k = 0; k < labels.size(); ++k) {
      if (labels[k].state == State::inside) overlaps[pixels[k]] = true;
    }
  };
  if (clash_.kind == ClashKind::overlap) {
    mark_overlap(solid, glass_);
    mark_overlap(glass, solid_);
  }

  Canvas canvas{solid.colour};
  for (std::size_t i = 0; i < solid.depth.size(); ++i) {
    const bool has_solid = !std::isinf(solid.depth[i]);
    glm::dvec3 colour = colour_at(solid.colour, i);
    if (has_solid) colour *= overlaps[i] ? overlap_colour : smaller_colour;
    if (glass.depth[i] < solid.depth[i] - margin) {
      colour = glm::mix(colour, colour_at(glass.colour, i) * larger_colour,
                        overlaps[i] ? 0.15
                        : has_solid ? 0.5
                                    : 0.7);
    }
    canvas.fill(place_of(i), place_of(i) + 1, colour);
  }
  if (clash_.kind != ClashKind::duplicate) draw_measure(canvas, view, clash_);
  return std::move(solid.colour);
}

}  // namespace ifcsdf::report

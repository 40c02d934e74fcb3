#include "report/inspection/heat_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ifcsdf/render.h"
#include "inspect/analysis.h"
#include "report/prose.h"

namespace ifcsdf::report {
namespace {

/// Where to cut so that the worst element that was seen shows, or else half way up.
double section_height(const Scene& scene, const Analysis& analysis) {
  for (const Defect& defect : analysis.summary.defects) {
    const std::int32_t element = defect.elements[0];
    if (analysis.inspection.elements[element].condition == Condition::missing) continue;
    const Box box = scene.bounds(element);
    return box.min.z + std::max(0.8 * box.size().z, std::min(box.size().z + 0.2, 1.2));
  }
  return scene.bounds().centre().z;
}

/// The picture with no more than a small margin of background.
Image cropped(const Picture& picture) {
  constexpr int margin = 8;
  const glm::ivec2 size{picture.colour.width, picture.colour.height};
  glm::ivec2 first = size;
  glm::ivec2 last{0};
  for (int i = 0; i < size.x * size.y; ++i) {
    if (picture.element[i] == no_element) continue;
    first = glm::min(first, glm::ivec2{i % size.x, i / size.x});
    last = glm::max(last, glm::ivec2{i % size.x, i / size.x});
  }
  if (first.x > last.x) return picture.colour;
  first = glm::max(first - margin, 0);
  last = glm::min(last + margin + 1, size);
  Image image{last.x - first.x, last.y - first.y, {}};
  for (int row = first.y; row < last.y; ++row) {
    const auto start = picture.colour.rgba.begin() + 4 * (row * size.x + first.x);
    image.rgba.insert(image.rgba.end(), start, start + 4 * image.width);
  }
  return image;
}

}  // namespace

glm::dvec3 heat_colour(double distance, double tolerance) {
  constexpr glm::dvec3 none{0.56, 0.80, 0.56};
  if (distance == 0) return none;
  const double size = std::abs(distance) / tolerance;
  if (size <= 1) {
    return glm::mix(
        none, distance > 0 ? glm::dvec3{0.90, 0.92, 0.52} : glm::dvec3{0.52, 0.85, 0.83}, size);
  }
  const double share = std::min((size - 1) / (heat_range - 1), 1.0);
  return distance > 0 ? glm::mix(glm::dvec3{1.0, 0.66, 0.18}, glm::dvec3{0.78, 0.05, 0.10}, share)
                      : glm::mix(glm::dvec3{0.33, 0.60, 0.98}, glm::dvec3{0.05, 0.15, 0.65}, share);
}

glm::dvec3 condition_colour(Condition condition) {
  constexpr std::array<glm::dvec3, 5> colours{{{0.25, 0.60, 0.33},
                                               {0.78, 0.05, 0.10},
                                               {0.85, 0.42, 0.0},
                                               {0.48, 0.27, 0.70},
                                               {0.62, 0.65, 0.67}}};
  return colours.at(static_cast<std::size_t>(condition));
}

std::vector<HeatMap> heat_maps(const Report& report) {
  const Scene& scene = report.scene();
  if (scene.bounds().empty()) return {};
  const Analysis& analysis = Analysis::of(report);
  const double height = section_height(scene, analysis);
  RenderOptions options{.width = 1100,
                        .height = 825,
                        .shading = Shading::flat,
                        .method = RayMethod::exact,
                        .samples = 1,
                        .outlines = true,
                        .section = Plane{{0, 0, height}, {0, 0, 1}},
                        .progress = report.options().progress};
  options.paint = [&](std::int32_t element, glm::dvec3 point, glm::dvec3 normal) {
    const AsBuilt& built = analysis.inspection.elements[element];
    if (built.condition == Condition::missing)
      return shade(normal) * condition_colour(built.condition);
    const std::optional<double> mean = analysis.grids[element].mean_near(point, normal);
    return shade(normal) * (mean ? heat_colour(*mean, built.tolerance) : unscanned_colour);
  };

  std::vector<HeatMap> maps;
  for (const glm::dvec3 towards_eye : {glm::dvec3{0.8, -1, 1}, glm::dvec3{-0.8, 1, 1}}) {
    const Box box = scene.bounds();
    options.camera = {.eye = box.centre() + glm::length(box.size()) * towards_eye,
                      .target = box.centre(),
                      .ortho = 0};
    maps.push_back({fmt::format("From the {}, cut at z = {:.2f} m",
                                compass_point(glm::dvec2{towards_eye}), height),
                    cropped(render(scene, options))});
  }
  return maps;
}

}  // namespace ifcsdf::report

#include "survey/heat_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "ifcsdf/render.h"
#include "survey/inspection/analysis.h"

namespace ifcsdf::survey {
namespace {

/// Where to cut so that the worst element shows, or else half way up.
double section_height(const Scene& scene, std::span<const Finding> findings) {
  Box box = scene.bounds();
  double worst = 0;
  for (const Finding& finding : findings) {
    if (finding.verdict != Verdict::out_of_tolerance || finding.deviations.p95 <= worst) continue;
    worst = finding.deviations.p95;
    box = scene.bounds(finding.element);
  }
  return worst > 0 ? box.min.z + std::max(0.8 * box.size().z, std::min(box.size().z + 0.2, 1.2))
                   : box.centre().z;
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

glm::dvec3 heat_colour(double distance, const ReportOptions& options) {
  const double size = std::abs(distance);
  if (size <= options.tolerance) return {0.55, 0.78, 0.60};
  const double share =
      std::min((size - options.tolerance) / (histogram_range(options) - options.tolerance), 1.0);
  return distance > 0 ? glm::mix(glm::dvec3{1.0, 0.80, 0.25}, glm::dvec3{0.78, 0.05, 0.10}, share)
                      : glm::mix(glm::dvec3{0.45, 0.78, 0.98}, glm::dvec3{0.05, 0.18, 0.70}, share);
}

std::vector<HeatMap> heat_maps(const Report& report, std::span<const Finding> findings) {
  const Scene& scene = report.scene();
  IFCSDF_EXPECT(findings.size() == scene.elements().size());
  if (scene.bounds().empty()) return {};
  RenderOptions options{.width = 1000,
                        .height = 750,
                        .shading = Shading::flat,
                        .method = RayMethod::exact,
                        .outlines = true,
                        .progress = report.options().progress};
  const std::vector<CoverageGrid>& grids = Analysis::of(report).grids;
  options.paint = [&](std::int32_t element, glm::dvec3 point, glm::dvec3 normal) {
    // No shadows, which would falsify the scale, but enough shade to show the shapes.
    const double shade = 0.93 + 0.07 * glm::dot(normal, glm::dvec3{0.3, -0.5, 0.8});
    if (findings[element].verdict == Verdict::no_data) return shade * no_data_colour;
    const std::optional<double> mean = grids[element].mean_near(point, normal);
    return shade * (mean ? heat_colour(*mean, report.options()) : unscanned_colour);
  };

  std::vector<HeatMap> maps;
  const double height = section_height(scene, findings);
  for (const bool cut : {false, true}) {
    for (const bool behind : {false, true}) {
      if (cut) options.section = Plane{{0, 0, height}, {0, 0, 1}};
      const Box box = scene.bounds();
      const glm::dvec3 towards_eye = behind ? glm::dvec3{-0.8, 1, 0.75} : glm::dvec3{0.8, -1, 0.75};
      options.camera = {.eye = box.centre() + glm::length(box.size()) * towards_eye,
                        .target = box.centre(),
                        .ortho = 0};
      maps.push_back({fmt::format("From {}{}", behind ? "−x, +y" : "+x, −y",
                                  cut ? fmt::format(", cut at z = {:.2f} m", height) : ""),
                      cropped(render(scene, options))});
    }
  }
  return maps;
}

}  // namespace ifcsdf::survey

#include "report/inspection/sections.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "geometry/affine.h"
#include "geometry/least_squares.h"
#include "inspect/report_state.h"
#include "render/canvas.h"
#include "report/inspection/heat_map.h"
#include "report/prose.h"
#include "scene/element_queries.h"

namespace ifcsdf::report {
namespace {

constexpr glm::ivec2 panel_size{400, 300};
constexpr int caption_height = 20;

/// In metres: the surroundings that show around an element, and the least width of the detail.
constexpr double section_margin = 0.4;
constexpr double detail_width = 0.8;

constexpr std::size_t outline_samples = 256;
constexpr glm::dvec3 design_colour{0.16, 0.42, 0.83};

/// The level direction in which some points spread most.
glm::dvec3 long_axis(std::span<const SurfacePoint> samples, glm::dvec3 middle) {
  glm::dmat3 products{0};
  for (const SurfacePoint& sample : samples) {
    // Upright faces decide between axes that are alike, as those of a square slab are.
    const glm::dvec3 normal{glm::dvec2{sample.normal}, 0};
    const glm::dvec3 arm{glm::dvec2{sample.point - middle}, 0};
    products += glm::outerProduct(arm, arm) + glm::outerProduct(normal, normal) / 100.0;
  }
  const glm::dvec3 axis = principal_axes(products).vectors[2];
  // The few degrees that sampling leaves are taken out, by the upright face that is nearest.
  glm::dvec3 best = axis;
  double most = parallel_cosine;
  for (const SurfacePoint& sample : samples) {
    for (const glm::dvec3 way : {sample.normal, glm::cross(sample.normal, {0, 0, 1})}) {
      if (std::abs(sample.normal.z) > 1e-3 || std::abs(glm::dot(way, axis)) < most) continue;
      most = std::abs(glm::dot(way, axis));
      best = way;
    }
  }
  return std::abs(best.z) < 0.5 ? best : glm::dvec3{1, 0, 0};
}

/// Its z is towards the viewer. North is up in a plan, and an upright cut is seen from the south or
/// from the east.
glm::dmat3 view_axes(glm::dvec3 normal) {
  if (std::abs(normal.z) > 0.5) return glm::dmat3{1};
  normal = glm::normalize(glm::dvec3{glm::dvec2{normal}, 0});
  if (normal.x < normal.y) normal = -normal;
  return {glm::cross({0, 0, 1}, normal), {0, 0, 1}, normal};
}

}  // namespace

struct Sections::Panel {
  Placement frame;  ///< At the panel's middle.
  double pixel;
  int left;

  [[nodiscard]] glm::dvec3 at(glm::dvec2 place) const {
    place = (place - glm::dvec2{panel_size} / 2.0) * pixel;
    return frame.to_world({place.x, -place.y, 0});
  }

  void dot(Canvas& canvas, glm::ivec2 place, int side, glm::dvec3 colour) const {
    if (place != glm::clamp(place, {0, 0}, panel_size - side)) return;
    place += glm::ivec2{left, caption_height};
    canvas.fill(place, place + side, colour);
  }
};

SurfacePoint telling_place(const Report& report, std::int32_t element) {
  const Analysis& analysis = Analysis::of(report);
  std::vector<SurfacePoint> places;
  for (const Match& match : analysis.surfaces[element].matches)
    places.push_back(
        {analysis.foot(match), match.normal, std::abs(analysis.deviation(match)), element});
  std::ranges::stable_sort(places, std::greater{}, &SurfacePoint::distance);
  if (places.empty())
    places = report.scene().sample(element, outline_samples);
  else
    places.resize(places.size() / 3 + 1);
  glm::dmat3 facing{0};
  glm::dvec3 middle{0};
  for (const SurfacePoint& place : places) {
    facing += glm::outerProduct(place.normal, place.normal);
    middle += place.point / static_cast<double>(places.size());
  }
  const glm::dvec3 most = principal_axes(facing).vectors[2];
  return *std::ranges::min_element(places, {}, [&](const SurfacePoint& place) {
    return std::pair{std::abs(glm::dot(place.normal, most)) < parallel_cosine,
                     glm::distance(place.point, middle)};
  });
}

Sections::Sections(const Report& report)
    : report_{report},
      analysis_{Analysis::of(report)},
      grid_{ReportState::of(report).voxels},
      voxels_{grid_.sorted()} {}

void Sections::draw_solids(const Panel& panel, std::int32_t element, Image& image) const {
  std::vector<glm::dvec3> points;
  points.reserve(std::size_t{panel_size.x} * panel_size.y);
  for (int y = 0; y < panel_size.y; ++y) {
    for (int x = 0; x < panel_size.x; ++x) points.push_back(panel.at({x + 0.5, y + 0.5}));
  }
  Canvas canvas{image};
  // An outline is where the sign changes, or where the distance to a sheet is under half a pixel.
  const auto draw = [&](const Scene& scene, std::optional<glm::dvec3> fill, glm::dvec3 line) {
    const std::vector<Label> labels = scene.classify(points, {0, panel.pixel / 2});
    const auto is_empty = [&](int i) { return labels[i].element == no_element; };
    for (int i = panel_size.x; i + panel_size.x < std::ssize(labels); ++i) {
      if (is_empty(i)) continue;
      const bool is_rim = is_empty(i - 1) || is_empty(i + 1) || is_empty(i - panel_size.x) ||
                          is_empty(i + panel_size.x);
      if (is_rim || fill)
        panel.dot(canvas, {i % panel_size.x, i / panel_size.x}, 1,
                  is_rim ? line : fill.value_or(line));
    }
  };
  const Scene alone = scene_of_element(report_.scene(), element);
  draw(unfused(report_.scene()), glm::dvec3{0.92}, glm::dvec3{0.72});
  draw(alone, glm::mix(design_colour, glm::dvec3{1}, 0.82), design_colour);
  const Fit& fit = analysis_.surfaces[element];
  if (fit.matches.empty()) return;
  for (glm::dvec3& point : points) point = fit.motion.to_design(point);
  draw(alone, {}, condition_colour(Condition::displaced));
}

void Sections::draw_points(const Panel& panel, Image& image) const {
  constexpr int block_bits = 9;
  constexpr double block = 8 * Voxel::size;
  const double depth = std::max(Voxel::size, analysis_.surfels.spacing());
  std::set<std::uint64_t> blocks;
  const double step = block / 2 / panel.pixel;
  const glm::ivec2 steps{glm::dvec2{panel_size} / step + 2.0};
  for (int i = 0; i < steps.x * steps.y; ++i) {
    glm::dvec3 place = panel.at(step * glm::dvec2{glm::ivec2{i % steps.x, i / steps.x}});
    if (analysis_.correction) place = analysis_.correction->to_built(place);
    for (int k = 0; k < 8; ++k) {
      if (const auto key = grid_.frame().key_at(corner(Box{place, place}.padded(block / 2), k)))
        blocks.insert(*key >> block_bits);
    }
  }
  Canvas canvas{image};
  for (const std::uint64_t key : blocks) {
    auto voxel = std::ranges::lower_bound(voxels_, key << block_bits, {}, &VoxelGrid::Entry::key);
    for (; voxel != voxels_.end() && voxel->key >> block_bits == key; ++voxel) {
      const Surfel points = surfel_of(grid_.frame(), grid_[*voxel]);
      const glm::dvec3 middle = panel.frame.to_local(analysis_.corrected(points.centre));
      if (std::abs(middle.z) > depth) continue;
      // A voxel keeps the mean and the spread of its points, which a stroke shows.
      const double xx = points.variance(panel.frame.axes[0]);
      const double yy = points.variance(panel.frame.axes[1]);
      const double twice_xy = points.variance(panel.frame.axes[0] + panel.frame.axes[1]) - xx - yy;
      const glm::dvec2 half = std::sqrt(3 * std::hypot(xx - yy, twice_xy)) *
                              at_angle(std::atan2(twice_xy, xx - yy) / 2);
      const int dots =
          static_cast<int>(std::min(glm::length(half) / panel.pixel / 2, points.points / 2.0));
      for (int k = -dots; k <= dots; ++k) {
        const glm::dvec2 at =
            (glm::dvec2{middle} + half * (k / std::max<double>(dots, 1))) / panel.pixel;
        panel.dot(canvas, glm::ivec2{glm::floor(glm::dvec2{at.x, -at.y})} + panel_size / 2,
                  panel.pixel < Voxel::size / 4 ? 2 : 1, Canvas::ink);
      }
    }
  }
}

Image Sections::draw(std::int32_t element) const {
  constexpr int gap = 12;
  const SurfacePoint place = telling_place(report_, element);
  const std::vector<SurfacePoint> samples = report_.scene().sample(element, outline_samples);
  const glm::dvec3 up{0, 0, 1};
  const bool is_level = std::abs(place.normal.z) > std::sqrt(0.5);
  const glm::dvec3 along = is_level ? long_axis(samples, report_.scene().bounds(element).centre())
                                    : glm::cross(place.normal, up);
  const std::array normals{along, is_level ? glm::cross(along, up) : up, along};

  Image image{3 * panel_size.x + 2 * gap, panel_size.y + caption_height, {}};
  image.rgba.assign(std::size_t{4} * image.width * image.height, 255);
  Canvas canvas{image};
  for (int k = 0; k < 3; ++k) {
    Panel panel{{place.point, view_axes(normals.at(k))}, 0, k * (panel_size.x + gap)};
    Box box;
    for (const SurfacePoint& sample : samples) box.add(panel.frame.to_local(sample.point));
    const glm::dvec2 size = (glm::dvec2{box.size()} + 2 * section_margin) / glm::dvec2{panel_size};
    if (k < 2) panel.frame.origin = panel.frame.to_world({glm::dvec2{box.centre()}, 0});
    panel.pixel = k < 2 ? std::max(size.x, size.y)
                        : std::max(detail_width, 4 * place.distance) / panel_size.x;
    draw_solids(panel, element, image);
    draw_points(panel, image);
    const glm::dvec3 normal = panel.frame.axes[2];
    const std::string view = normal.z > 0.5
                                 ? fmt::format("Plan at z = {:.2f} m", place.point.z)
                                 : fmt::format("{}, looking {}", k < 2 ? "Section" : "Detail",
                                               compass_point(-glm::dvec2{normal}));
    canvas.write(fmt::format("{}, {:.1f} m wide", view, panel.pixel * panel_size.x),
                 {panel.left, 2}, 1);
    if (k > 0)
      canvas.fill({panel.left - gap / 2, 0}, {panel.left - gap / 2 + 1, image.height},
                  glm::dvec3{0.8});
  }
  return image;
}

}  // namespace ifcsdf::report

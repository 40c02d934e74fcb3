#include "report/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "base/maths.h"
#include "ifcsdf/model.h"
#include "render/camera.h"
#include "report/markup.h"
#include "scene/provenance.h"

namespace ifcsdf::report {
namespace {

/// Metres over the floor, as is usual for a plan.
constexpr double plan_cut_height = 1.2;

/// In pixels.
constexpr double plan_width = 1000;
constexpr double mark_radius = 16;

struct PlanExtent {
  Box box;
  double cut = 0;
};

/// The floor is where most of the storey's walls and columns stand. Without any, the marks decide.
/// A storey that marks give has its own floor, and all the walls and columns that the cut meets.
PlanExtent plan_extent(const Scene& scene, const std::string& storey,
                       std::span<const PlanMark> marks) {
  PlanExtent extent;
  std::vector<double> feet;
  const std::optional<Storey>& given = marks[0].storey;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    const Element& element = scene.elements()[i];
    if (!given && storey_label(element) != storey) continue;
    if (!is_or_is_part_of(element, "IfcWall") && !is_or_is_part_of(element, "IfcColumn")) continue;
    const Box box = scene.bounds(i);
    const double cut = given ? given->elevation + plan_cut_height : box.centre().z;
    if (box.empty() || cut < box.min.z || cut > box.max.z) continue;
    extent.box.add(box);
    feet.push_back(box.min.z);
  }
  const bool has_walls = !feet.empty();
  for (const PlanMark& mark : marks) {
    extent.box.add(scene.bounds(mark.element));
    if (!has_walls) feet.push_back(scene.bounds(mark.element).min.z);
  }
  std::ranges::sort(feet);
  extent.cut = (given ? given->elevation : feet[(feet.size() - 1) / 2]) + plan_cut_height;
  if (!has_walls) extent.box.add(scene.bounds());
  return extent;
}

/// The first place on a spiral around `at` that is in the picture and clear of the other numbers.
glm::dvec2 free_place(glm::dvec2 at, glm::dvec2 size, std::span<const glm::dvec2> taken) {
  constexpr double golden_angle = 2.39996;
  for (int step = 0; step < 400; ++step) {
    const glm::dvec2 place =
        at + mark_radius * std::sqrt(5.0 + step) * at_angle(golden_angle * step - 1);
    const auto is_near = [&](glm::dvec2 other) {
      return glm::distance(other, place) < 2.1 * mark_radius;
    };
    if (place == glm::clamp(place, glm::dvec2{mark_radius}, size - mark_radius) &&
        std::ranges::none_of(taken, is_near))
      return place;
  }
  return at;
}

std::string plan_svg(const Scene& scene, const std::string& storey, std::span<const PlanMark> marks,
                     const std::function<void(double)>& progress) {
  IFCSDF_EXPECT(!marks.empty());
  const PlanExtent extent = plan_extent(scene, storey, marks);
  const glm::dvec2 span{extent.box.size()};
  const double pixel = std::max({span.x, span.y, 1.0}) / (0.86 * plan_width);
  const glm::dvec2 size{plan_width, std::ceil(std::max(span.y / pixel, 200.0) + 0.14 * plan_width)};
  const glm::dvec3 middle{glm::dvec2{extent.box.centre()}, extent.cut};
  std::vector<const PlanMark*> mark_of(scene.elements().size());
  for (const PlanMark& mark : marks) mark_of[mark.element] = &mark;
  const RenderOptions options{
      .width = static_cast<int>(size.x),
      .height = static_cast<int>(size.y),
      .camera = {.eye = middle + glm::dvec3{0, 0, 1}, .target = middle, .ortho = pixel * size.y},
      .shading = Shading::flat,
      .method = RayMethod::exact,
      .samples = 1,
      .outlines = true,
      .section = Plane{middle, {0, 0, 1}},
      .paint =
          [&](std::int32_t element, glm::dvec3 point, glm::dvec3) {
            const bool is_cut = point.z > extent.cut - 0.001;
            if (mark_of[element] == nullptr) return glm::dvec3{is_cut ? 0.45 : 0.96};
            return glm::mix(mark_of[element]->colour, glm::dvec3{1}, is_cut ? 0.0 : 0.88);
          },
      .progress = progress};
  const ProjectiveCamera view{scene, options, {}, glm::dvec3{0}};

  std::string svg = fmt::format(
      R"(<svg class="plan" viewBox="0 0 {0} {1}" role="img" aria-label="Plan"><image width="{0}" height="{1}" href="{2}"/>)",
      size.x, size.y, data_url(render(scene, options).colour));
  const double bar = std::pow(10, std::floor(std::log10(0.3 * plan_width * pixel)));
  svg +=
      fmt::format(R"(<text x="40" y="28">↑ N</text><line x1="20" x2="{0:.1f}" y1="{1}" y2="{1}"/>)"
                  R"(<text x="{2:.1f}" y="{3}">{4:g} m</text>)",
                  20 + bar / pixel, size.y - 8, 20 + bar / pixel / 2, size.y - 16, bar);
  std::vector<glm::dvec2> taken;
  for (const PlanMark& mark : marks) {
    if (mark.number != 0) taken.push_back(view.project(mark.place));
  }
  std::string numbers;  // Over all the lines.
  for (const PlanMark& mark : marks) {
    if (mark.number == 0) continue;
    const glm::dvec2 at = view.project(mark.place);
    const glm::dvec2 place = free_place(at, size, taken);
    taken.push_back(place);
    svg += fmt::format(
        R"(<g style="--colour:{0}"><line x1="{1:.0f}" y1="{2:.0f}" x2="{3:.0f}" y2="{4:.0f}"/>)"
        R"(<circle cx="{1:.0f}" cy="{2:.0f}" r="5"/></g>)",
        css(mark.colour), at.x, at.y, place.x, place.y);
    numbers += fmt::format(
        R"(<a href="#finding-{0}" style="--colour:{1}"><title>{2}</title>)"
        R"(<circle cx="{3:.0f}" cy="{4:.0f}" r="{5}"/><text x="{3:.0f}" y="{4:.0f}" dy="7">{0}</text></a>)",
        mark.number, css(mark.colour), escaped(mark.text), place.x, place.y, mark_radius);
  }
  return svg + numbers + "</svg>";
}

}  // namespace

Plans draw_plans(const Scene& scene, std::span<const PlanMark> marks,
                 const std::function<void(double)>& progress) {
  constexpr std::size_t max_plans = 12;
  std::vector<std::string> storeys;
  std::map<std::string, std::vector<PlanMark>> by_storey;
  Plans plans;
  for (const PlanMark& mark : marks) {
    const std::string storey =
        mark.storey ? mark.storey->name : storey_label(scene.elements()[mark.element]);
    if (!by_storey.contains(storey)) {
      if (storeys.size() == max_plans) continue;
      storeys.push_back(storey);
    }
    ++plans.marked;
    by_storey[storey].push_back(mark);
  }
  for (const std::string& storey : storeys) {
    plans.html += fmt::format("<figure><figcaption><b>{}</b></figcaption>{}</figure>\n",
                              storey.empty() ? "In no storey" : escaped(storey),
                              plan_svg(scene, storey, by_storey[storey], progress));
  }
  return plans;
}

}  // namespace ifcsdf::report

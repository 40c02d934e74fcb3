#include "report/clashes/clash_picture.h"

#include <algorithm>

#include "base/tolerances.h"
#include "render/camera.h"
#include "render/canvas.h"
#include "report/framing.h"
#include "scene/element_queries.h"

namespace ifcsdf::report {
namespace {

constexpr glm::dvec3 moving_colour{0.98, 0.76, 0.33};
constexpr glm::dvec3 staying_colour{0.42, 0.64, 0.92};

/// In metres from the clash: how far the picture reaches at least, and where its section lies.
constexpr double surroundings_reach = 1;
constexpr double section_offset = 0.25;

constexpr glm::ivec2 inset_size{208, 156};

/// In metres. A picture's depth is a float, so a face that is flush must not count as within.
constexpr double flush_margin = 2 * tolerance::depth_search;

glm::dvec3 colour_at(const Image& image, std::size_t pixel) {
  const std::uint8_t* rgb = &image.rgba[4 * pixel];
  return glm::dvec3{rgb[0], rgb[1], rgb[2]} / 255.0;
}

glm::ivec2 place_of(std::size_t pixel, int width) {
  return {static_cast<int>(pixel) % width, static_cast<int>(pixel) / width};
}

RenderOptions flat_picture(const Camera& camera, glm::ivec2 size) {
  return {.width = size.x,
          .height = size.y,
          .camera = camera,
          .shading = Shading::flat,
          .method = RayMethod::exact,
          .samples = 1,
          .paint = [](std::int32_t, glm::dvec3, glm::dvec3) { return glm::dvec3{1}; }};
}

/// A pixel's grey, from its normal, and dark where it has an edge with the next. The renderer's
/// outlines are smoother, but take ten more rays for each pixel.
double shade(const Picture& picture, std::size_t pixel) {
  constexpr double crease_cosine = 0.8;
  constexpr float depth_step = 0.02F;  // As a share of the depth.
  const auto width = static_cast<std::size_t>(picture.colour.width);
  const bool is_hit = picture.element[pixel] != no_element;
  for (const std::size_t next : {(pixel + 1) % width == 0 ? pixel : pixel + 1, pixel + width}) {
    if (next >= picture.depth.size()) continue;
    if (picture.element[next] != picture.element[pixel] ||
        (is_hit && (glm::dot(picture.normal[next], picture.normal[pixel]) < crease_cosine ||
                    std::abs(picture.depth[next] / picture.depth[pixel] - 1) > depth_step)))
      return 0.4;
  }
  return is_hit ? 0.84 + 0.16 * glm::dot(picture.normal[pixel], glm::vec3{0.3, -0.5, 0.8}) : 1;
}

/// A curve through the picture for parameters from 0 to 1, in ink with a white halo.
template <class Curve>
void stroke(Canvas& canvas, const Curve& curve) {
  constexpr int steps = 300;
  for (const int radius : {2, 1}) {
    for (int step = 0; step <= steps; ++step) {
      const glm::ivec2 at{glm::round(curve(static_cast<double>(step) / steps))};
      canvas.fill(at - radius, at + radius, radius == 1 ? Canvas::ink : glm::dvec3{1});
    }
  }
}

void draw_arrow(Canvas& canvas, glm::dvec2 from, glm::dvec2 to) {
  const double length = glm::distance(from, to);
  if (length < 1) return;
  const glm::dvec2 back = (from - to) / length * std::min(9.0, length);
  const glm::dvec2 aside = glm::dvec2{-back.y, back.x} / 2.0;
  const std::array corners{from, to, to + back + aside, to + back - aside, to, to};
  stroke(canvas, [&](double t) {
    const auto side = static_cast<std::size_t>(4 * t);
    return glm::mix(corners[side], corners[side + 1], 4 * t - static_cast<double>(side));
  });
}

}  // namespace

ClashView::ClashView(const Scene& scene, const Clash& clash, std::int32_t moving)
    : clash_{clash},
      place_{(clash.point_a + clash.point_b) / 2.0},
      move_{clash.move},
      solid_moves_{moving == clash.a},
      solid_{scene_of_element(scene, clash.a)},
      glass_{scene_of_element(scene, clash.b)} {
  if (!solid_moves_) move_ = -move_;
  if (solid_.area(0) > glass_.area(0)) {
    std::swap(solid_, glass_);
    solid_moves_ = !solid_moves_;
  }
  box_ = Box{place_, place_}.padded(
      std::max({surroundings_reach, glm::length(move_), std::abs(clash.distance)}));
  std::vector<std::int32_t> near = elements_near(scene, box_.padded(max_component(box_.size())));
  std::erase_if(near, [&](std::int32_t i) { return i == clash.a || i == clash.b; });
  surroundings_ = scene.subset(near);
  towards_eye_ = best_direction();
}

Camera ClashView::camera() const { return camera_framing(box_, towards_eye_); }

Plane ClashView::section() const {
  const glm::dvec3 normal{0, 0, towards_eye_.z > 0 ? 1 : -1};
  return {place_ + section_offset * normal, normal};
}

glm::dvec3 ClashView::best_direction() const {
  const glm::dvec3 span = move_ != glm::dvec3{0} ? move_ : clash_.point_b - clash_.point_a;
  const double length = glm::length(span);
  glm::dvec3 best{};
  double best_score = -infinity;
  for (const double elevation : {30 * degree, 55 * degree, -25 * degree}) {
    for (int step = 0; step < 12; ++step) {
      const glm::dvec3 out{std::cos(elevation) * at_angle((30 * step - 65) * degree),
                           std::sin(elevation)};
      // How far before the place a surface hides it, as a share of the picture's width.
      const auto hidden = [&](const Scene& scene, double from) {
        const glm::dvec3 start = place_ + from * out;
        const double way =
            scene.signed_distance(start) < 0
                ? 0
                : scene.raycast(Ray{start, -out}, {.texture_coordinates = false}).distance;
        return std::sqrt(
            std::clamp((from - way - std::abs(clash_.distance)) / box_.size().x, 0.0, 1.0));
      };
      const double to_eye = 2 * box_.size().x;
      // Seen nearly from the side, the move shows at its length.
      const double along = length > 0 ? std::abs(glm::dot(out, span)) / length : 0.4;
      const double score = -4 * hidden(solid_, to_eye) - hidden(glass_, to_eye) -
                           hidden(surroundings_, section_offset / std::abs(out.z)) -
                           std::abs(along - 0.4) - std::abs(elevation - 30 * degree) / 2;
      if (score <= best_score) continue;
      best_score = score;
      best = out;
    }
  }
  return best;
}

/// Where a ray meets one element within the other.
std::vector<bool> ClashView::overlapping_pixels(const RenderOptions& options, const Picture& solid,
                                                const Picture& glass) const {
  std::vector<bool> overlaps(solid.depth.size());
  if (clash_.kind != ClashKind::overlap) return overlaps;
  const ProjectiveCamera view{solid_, options, {}, glm::dvec3{0}};
  for (const auto& [of, within] : {std::pair{&solid, &glass_}, std::pair{&glass, &solid_}}) {
    std::vector<glm::dvec3> points;
    std::vector<std::size_t> pixels;
    for (std::size_t i = 0; i < overlaps.size(); ++i) {
      if (std::isinf(solid.depth[i]) || std::isinf(glass.depth[i])) continue;
      const Ray ray = view.ray(glm::dvec2{place_of(i, options.width)} + 0.5);
      points.push_back(ray.at(of->depth[i] / glm::dot(ray.direction, view.forward())));
      pixels.push_back(i);
    }
    const std::vector<Label> labels = within->classify(points, {flush_margin, flush_margin});
    for (std::size_t k = 0; k < labels.size(); ++k) {
      if (labels[k].state == State::inside) overlaps[pixels[k]] = true;
    }
  }
  return overlaps;
}

Image ClashView::draw(const Camera& camera, glm::ivec2 size, bool with_surroundings) const {
  RenderOptions options = flat_picture(camera, size);
  Picture solid = render(solid_, options);
  const Picture glass = render(glass_, options);
  const std::vector<bool> overlaps = overlapping_pixels(options, solid, glass);
  options.section = section();
  const Picture around = render(with_surroundings ? surroundings_ : Scene{}, options);

  Canvas canvas{solid.colour};
  for (std::size_t i = 0; i < solid.depth.size(); ++i) {
    const bool has_solid = !std::isinf(solid.depth[i]);
    const glm::dvec3 behind = glm::dvec3{glm::mix(shade(around, i), 1.0, 0.3)};
    glm::dvec3 colour = behind;
    if (has_solid) {
      colour = shade(solid, i) * (overlaps[i]    ? overlap_colour
                                  : solid_moves_ ? moving_colour
                                                 : staying_colour);
    }
    if (glass.depth[i] < solid.depth[i] - flush_margin) {
      colour = glm::mix(colour, shade(glass, i) * (solid_moves_ ? staying_colour : moving_colour),
                        overlaps[i] ? 0.15
                        : has_solid ? 0.4
                                    : 0.6);
    }
    if (around.depth[i] < std::min(solid.depth[i], glass.depth[i]) - flush_margin && !overlaps[i])
      colour = glm::mix(colour, behind, has_solid ? 0.35 : 0.55);
    canvas.fill(place_of(i, size.x), place_of(i, size.x) + 1, colour);
  }
  return std::move(solid.colour);
}

Image ClashView::draw() const {
  Image image = draw(camera(), close_up_size, true);
  Canvas canvas{image};
  constexpr double ring_radius = 26;
  stroke(canvas, [](double t) {
    return glm::dvec2{close_up_size} / 2.0 + ring_radius * at_angle(2 * pi * t);
  });

  // The arrow is the move, or the gap.
  const bool has_move = move_ != glm::dvec3{0};
  const glm::dvec3 from = has_move ? place_ : clash_.point_a;
  const glm::dvec3 to = has_move ? place_ + move_ : clash_.point_b;
  const glm::dvec3 middle = (from + to) / 2.0;
  constexpr double least_reach = 0.04;
  const Camera near = camera_framing(
      Box{middle, middle}.padded(std::max(least_reach, 0.8 * glm::distance(from, to))),
      towards_eye_);
  Image inset = draw(near, inset_size, false);
  Canvas on_inset{inset};
  const ProjectiveCamera view{solid_, flat_picture(near, inset_size), {}, glm::dvec3{0}};
  draw_arrow(on_inset, view.project(from), view.project(to));

  const glm::ivec2 corner = close_up_size - inset_size - 2;
  canvas.fill(corner - 2, close_up_size, Canvas::ink);
  for (std::size_t i = 0; i < inset.rgba.size() / 4; ++i) {
    const glm::ivec2 at = corner + place_of(i, inset_size.x);
    canvas.fill(at, at + 1, colour_at(inset, i));
  }
  return image;
}

}  // namespace ifcsdf::report

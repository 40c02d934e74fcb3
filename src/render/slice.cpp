// slice(): the signed distance over a plane, as a picture with contours and a legend.
#include <fmt/format.h>

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/plane.h"
#include "ifcsdf/error.h"
#include "render/camera.h"
#include "render/canvas.h"

namespace ifcsdf {
namespace {

/// A slope of the distance across a slice. Where it is flatter there are no contours.
constexpr double level_field_slope = 1e-3;

/// sRGB for a distance from −1 to 1: reds inside and blues outside, each darker with depth.
/// Solids are thin beside the rooms around them, so the reds start strong.
glm::dvec3 distance_colour(double share) {
  const double depth = std::sqrt(std::min(std::abs(share), 1.0));
  return share < 0 ? glm::mix(glm::dvec3{0.98, 0.66, 0.45}, {0.6, 0.07, 0.1}, depth)
                   : glm::mix(glm::dvec3{0.97, 0.98, 1}, {0.3, 0.52, 0.78}, depth);
}

/// `top` is the middle of the text's upper edge.
void write_centred(Canvas& canvas, const std::string& text, glm::ivec2 top, int scale) {
  canvas.write(text, top - glm::ivec2{scale * Canvas::glyph_size.x * character_count(text) / 2, 0},
               scale);
}

/// The colour bar on the left, and a bar of known length on the right.
void draw_legend(Canvas& canvas, int width, int top, int scale, double range, double spacing,
                 double pixel_size) {
  const int left = width / 12;
  const int right = width * 6 / 12;
  const int bar = top + 4 * scale;
  const int label = bar + 8 * scale;
  for (int x = left; x < right; ++x)
    canvas.fill({x, bar}, {x + 1, bar + 6 * scale},
                distance_colour(2 * (x + 0.5 - left) / (right - left) - 1));
  for (int tick = -1; tick <= 1; ++tick) {
    const int x = (left + right + tick * (right - left)) / 2;
    canvas.fill({x - scale / 2, bar}, {x + (scale + 1) / 2, bar + 8 * scale}, Canvas::ink);
    write_centred(canvas,
                  tick == 0 ? fmt::format("0  (contours {:g} m)", spacing)
                            : fmt::format("{:+g} m", tick * range),
                  {x, label}, scale);
  }
  const double length = round_figure(pixel_size * width / 4);
  const int half = static_cast<int>(length / pixel_size / 2);
  const int middle = width * 19 / 24;
  canvas.fill({middle - half, bar + 3 * scale}, {middle + half, bar + 5 * scale}, Canvas::ink);
  write_centred(canvas, fmt::format("{:g} m", length), {middle, label}, scale);
}

/// The distance's colour with its contours. `slope` is its change from one pixel to the next.
glm::dvec3 contoured(double distance, double slope, double range, double spacing) {
  const auto line = [&](double away, double half_width) {
    return glm::clamp(half_width + 0.5 - std::abs(away) / slope, 0.0, 1.0);
  };
  const double contour = line(distance - spacing * std::round(distance / spacing), 0.5) *
                         std::min(spacing / slope / 6, 1.0);
  return glm::mix(distance_colour(distance / range), Canvas::ink,
                  std::max(0.3 * contour, line(distance, 0.6)));
}

}  // namespace

Image slice(const Scene& scene, const Plane& given, const SliceOptions& options) {
  const Plane plane = checked(given, "plane");
  check_size(options.width, options.height);
  for (const auto& [value, name] :
       {std::pair{options.range, "range"}, {options.spacing, "spacing"}}) {
    if (value && !(*value > 0 && *value < infinity))
      throw Error{std::string{name} + " must be positive and finite"};
  }
  const int scale = std::max(std::min(options.width / 500, options.height / 300), 1);
  const int width = options.width;
  const int rows = options.height >= 100 ? options.height - 26 * scale : options.height;

  const Placement frame = frame_of(plane);
  const Box box = scene.bounds().empty() ? Box{glm::dvec3{-1}, glm::dvec3{1}}
                                         : Affine::into(frame)(scene.bounds());
  const double pixel_size =
      1.2 * std::max({box.size().x / width, box.size().y / rows, tolerance::zero_length});
  std::vector<glm::dvec3> points;
  points.reserve(static_cast<std::size_t>(width) * rows);
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < width; ++x) {
      points.push_back(
          frame.to_world({glm::dvec2{box.centre()} +
                              pixel_size * glm::dvec2{x + 0.5 - width / 2.0, rows / 2.0 - y - 0.5},
                          0}));
    }
  }
  const std::vector<double> distances = scene.signed_distance(points);

  const double range = options.range.value_or(round_figure(pixel_size * std::min(width, rows) / 4));
  const double spacing = options.spacing.value_or(range / 10);
  Image image{width, options.height,
              std::vector<std::uint8_t>(std::size_t{4} * width * options.height, 255)};
  Canvas canvas{image};
  const auto at = [&](int x, int y) {
    return distances[static_cast<std::size_t>(std::clamp(y, 0, rows - 1)) * width +
                     std::clamp(x, 0, width - 1)];
  };
  for (int y = 0; y < rows; ++y) {
    for (int x = 0; x < width; ++x) {
      const double slope = std::hypot(at(x + 1, y) - at(x - 1, y), at(x, y + 1) - at(x, y - 1)) / 2;
      // Where the field is level, as over a floor, there is no contour even at a contour's value.
      canvas.fill({x, y}, {x + 1, y + 1},
                  slope > level_field_slope * pixel_size
                      ? contoured(at(x, y), slope, range, spacing)
                      : distance_colour(at(x, y) / range));
    }
  }
  if (rows < options.height) draw_legend(canvas, width, rows, scale, range, spacing, pixel_size);
  return image;
}

}  // namespace ifcsdf

// render(): checks the options, settles what is drawn and from where, and draws the tiles in
// parallel.
#include "ifcsdf/render.h"

#include "base/rounds.h"
#include "ifcsdf/error.h"
#include "render/colour.h"
#include "render/legend.h"
#include "render/palette.h"
#include "render/tile_renderer.h"
#include "render/viewpoint.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

constexpr int max_samples = 1024;

void check_options(const RenderOptions& options) {
  if (options.samples < 1 || options.samples > max_samples)
    throw Error{"samples must be from 1 to " + std::to_string(max_samples)};
  if (glm::clamp(options.background, 0.0, 1.0) != options.background)
    throw Error{"background must have components from 0 to 1"};
  if (!(options.texture_size > 0 && options.texture_size < infinity))
    throw Error{"texture size must be positive and finite"};
  if (options.sun && !std::isfinite(options.sun->azimuth))
    throw Error{"sun: its azimuth must be finite"};
  if (options.sun && !(options.sun->elevation >= 0 && options.sun->elevation <= 90 * degree))
    throw Error{"sun: its elevation must be from 0 to 90 degrees"};
  if (options.colour_by && options.paint) throw Error{"colour_by: give either it or paint"};
  if (!(options.offset >= 0 && options.offset < max_level))
    throw Error{"offset: it must not be negative, and must be less than 1e9 m"};
  if (options.method != RayMethod::march && options.offset > 0)
    throw Error{"offset: only the method march can draw it"};
  if (options.method != RayMethod::march && options.count_steps)
    throw Error{"steps: only the method march takes any"};
  check_size(options.width, options.height);
  check_camera(options.camera);
}

/// Draws the scene as the options say, at the left of a picture that is `width` pixels wide.
Picture draw_scene(const Scene& given, const RenderOptions& options, int width) {
  // Buried surface hides itself, but glass and a section's caps must still show it.
  const Scene solids = unfused(given);
  const Scene scene = options.shading == Shading::flat ? solids : with_glazed_windows(solids);
  std::optional<Focus> focus;
  if (!options.focus.empty()) focus.emplace(scene, options.focus);
  const Integrator integrator =
      focus ? Integrator{*focus, options, clear_view(*focus, options)} : Integrator{scene, options};
  const std::size_t pixels = static_cast<std::size_t>(width) * options.height;
  Picture picture{{width, options.height, std::vector<std::uint8_t>(4 * pixels)},
                  std::vector<float>(pixels, std::numeric_limits<float>::infinity()),
                  std::vector<glm::vec3>(pixels, glm::vec3{0}),
                  std::vector<std::int32_t>(pixels, no_element),
                  std::vector<std::uint32_t>(options.count_steps ? pixels : 0)};
  const glm::vec4 background = glm::vec4{to_linear(glm::dvec3{options.background}), 1} *
                               static_cast<float>(options.background.a);
  const int columns = (options.width + tile_side - 1) / tile_side;
  const int tiles = columns * ((options.height + tile_side - 1) / tile_side);
  in_rounds(tiles, 512, options.progress, [&](std::size_t tile) {
    draw_tile(integrator, options, tile_side * glm::ivec2{tile % columns, tile / columns},
              background, picture);
  });
  return picture;
}

}  // namespace

Picture render(const Scene& scene, const RenderOptions& options) {
  check_options(options);
  if (!options.colour_by) return draw_scene(scene, options, options.width);

  const Colouring& colouring = *options.colour_by;
  const ColourMap map{colouring, scene.elements().size()};
  const Legend legend{colouring, map, {options.width, options.height}};
  std::vector<glm::dvec3> colours;
  colours.reserve(colouring.values.size());
  for (const double value : colouring.values) colours.push_back(map(value));
  RenderOptions painted = options;
  painted.width -= legend.width();
  painted.paint = [&](std::int32_t element, glm::dvec3, glm::dvec3) { return colours[element]; };
  Picture picture = draw_scene(scene, painted, options.width);
  legend.draw(picture);
  return picture;
}

}  // namespace ifcsdf

// render(): cuts the picture into tiles of 8 × 8 pixels, has the integrator trace each sample of a
// tile as one packet, lights what it found, and averages the samples.
#include "ifcsdf/render.h"

#include <algorithm>

#include "base/rounds.h"
#include "ifcsdf/error.h"
#include "render/colour.h"
#include "render/integrator.h"

namespace ifcsdf {
namespace {

constexpr int tile_side = 8;
constexpr int max_samples = 1024;
static_assert(tile_side * tile_side == lane_capacity);

/// Where in a pixel sample `i` of `count` lies: a lattice with one sample in each row and column.
glm::dvec2 sample_offset(int i, int count) {
  if (count == 4) return {(i + 0.5) / 4, (std::array{1, 3, 0, 2}[i] + 0.5) / 4};
  return {(i + 0.5) / count, glm::fract(0.5 + (i - (count - 1) / 2.0) * (std::numbers::phi - 1))};
}

/// Draws a square of pixels, which is one packet for each sample.
class TileRenderer {
 public:
  TileRenderer(const Integrator& integrator, const RenderOptions& options, glm::ivec2 corner)
      : integrator_{integrator}, options_{options} {
    for (int y = corner.y; y < std::min(corner.y + tile_side, options.height); ++y) {
      for (int x = corner.x; x < std::min(corner.x + tile_side, options.width); ++x)
        pixels_[count_++] = {x, y};
    }
  }

  void draw(glm::vec4 background, Picture& picture) {
    std::array<glm::vec4, lane_capacity> sums{};
    Samples samples;
    Samples centres;
    for (int i = 0; i < options_.samples; ++i) {
      integrator_.trace(shifted(sample_offset(i, options_.samples)), samples,
                        options_.samples == 1 ? &centres : nullptr);
      if (options_.shading != Shading::flat) light(samples);
      for (int lane = 0; lane < count_; ++lane) {
        const Sample& sample = samples[lane];
        sums[lane] += sample.glass +
                      (1 - sample.glass.a) *
                          (sample.element == no_element ? background : glm::vec4{sample.colour, 1});
      }
    }
    if (options_.samples > 1) integrator_.trace_first_hit(shifted({0.5, 0.5}), centres);
    for (glm::vec4& sum : sums) sum /= static_cast<float>(options_.samples);
    if (options_.outlines) outline(sums);
    for (int lane = 0; lane < count_; ++lane) {
      const std::size_t pixel =
          static_cast<std::size_t>(pixels_[lane].y) * options_.width + pixels_[lane].x;
      write_pixel(sums[lane], &picture.colour.rgba[4 * pixel]);
      if (centres[lane].element == no_element) continue;
      picture.depth[pixel] =
          static_cast<float>(integrator_.camera().depth(centres[lane].surfel.point));
      picture.normal[pixel] = centres[lane].surfel.normal;
      picture.element[pixel] = centres[lane].element;
    }
  }

 private:
  std::span<const glm::dvec2> shifted(glm::dvec2 offset) {
    for (int lane = 0; lane < count_; ++lane) places_[lane] = glm::dvec2{pixels_[lane]} + offset;
    return std::span{places_}.first(count_);
  }

  /// Whether two surfels about a pixel apart lie on one smooth surface.
  [[nodiscard]] bool continues(const Surfel& a, const Surfel& b, double least_cosine) const {
    return glm::dot(a.normal, b.normal) > least_cosine &&
           std::abs(glm::dot(a.point - b.point, a.normal + b.normal)) <
               integrator_.camera().pixel_width(a.point);
  }

  /// Soft light varies slowly, so a pixel's samples on one surface share it.
  void light(Samples& samples) {
    std::array<Surfel, lane_capacity> surfels;
    std::array<int, lane_capacity> lanes;
    std::size_t count = 0;
    for (int lane = 0; lane < count_; ++lane) {
      Sample& sample = samples[lane];
      if (sample.element == no_element || sample.is_cap) continue;
      const auto known =
          std::span{cache_[lane]}.first(std::min<std::size_t>(cache_count_[lane], cache_size));
      const auto same = std::ranges::find_if(known, [&](const CachedLight& lit) {
        return continues(lit.surfel, sample.surfel, 0.97);
      });
      if (same != known.end()) {
        sample.colour = tone_mapped(sample.colour, same->light);
      } else {
        lanes[count] = lane;
        surfels[count++] = sample.surfel;
      }
    }
    if (count == 0) return;
    std::array<glm::vec3, lane_capacity> lights;
    integrator_.lighting().shade(std::span{surfels}.first(count), lights);
    for (std::size_t i = 0; i < count; ++i) {
      samples[lanes[i]].colour = tone_mapped(samples[lanes[i]].colour, lights[i]);
      if (options_.shading == Shading::lit)
        cache_[lanes[i]][cache_count_[lanes[i]]++ % cache_size] = {surfels[i], lights[i]};
    }
  }

  /// Darkens each pixel by the share of short chords through it whose ends are on different
  /// surfaces.
  void outline(std::array<glm::vec4, lane_capacity>& colours) {
    constexpr int chords = 5;
    std::array<float, lane_capacity> ink{};
    Samples first;
    Samples second;
    for (int i = 0; i < chords; ++i) {
      const glm::dvec2 reach = (i % 2 == 0 ? 0.95 : 0.7) * at_angle((i + 0.25) * pi / chords);
      integrator_.trace_first_hit(shifted(0.5 + reach), first);
      integrator_.trace_first_hit(shifted(0.5 - reach), second);
      for (int lane = 0; lane < count_; ++lane) {
        const bool same = first[lane].element == second[lane].element &&
                          (first[lane].element == no_element ||
                           continues(first[lane].surfel, second[lane].surfel, 0.8));
        if (!same) ink[lane] += 0.85F / chords;
      }
    }
    for (int lane = 0; lane < count_; ++lane)
      colours[lane] = glm::mix(colours[lane], glm::vec4{0.012, 0.013, 0.016, 1}, ink[lane]);
  }

  struct CachedLight {
    Surfel surfel;
    glm::vec3 light;
  };

  static constexpr std::size_t cache_size = 3;

  const Integrator& integrator_;
  const RenderOptions& options_;
  int count_ = 0;
  std::array<glm::ivec2, lane_capacity> pixels_;
  std::array<glm::dvec2, lane_capacity> places_;
  std::array<std::array<CachedLight, cache_size>, lane_capacity> cache_;
  std::array<std::size_t, lane_capacity> cache_count_{};
};

void check_options(const RenderOptions& options) {
  if (options.samples < 1 || options.samples > max_samples)
    throw Error{"samples must be from 1 to " + std::to_string(max_samples)};
  if (glm::clamp(options.background, 0.0, 1.0) != options.background)
    throw Error{"background must have components from 0 to 1"};
  if (!(options.texture_size > 0 && options.texture_size < infinity))
    throw Error{"texture size must be positive and finite"};
}

}  // namespace

Picture render(const Scene& scene, const RenderOptions& options) {
  check_options(options);
  const Integrator integrator{scene, options};
  const std::size_t pixels = static_cast<std::size_t>(options.width) * options.height;
  Picture picture{{options.width, options.height, std::vector<std::uint8_t>(4 * pixels)},
                  std::vector<float>(pixels, std::numeric_limits<float>::infinity()),
                  std::vector<glm::vec3>(pixels, glm::vec3{0}),
                  std::vector<std::int32_t>(pixels, no_element)};
  const glm::vec4 background = glm::vec4{to_linear(glm::dvec3{options.background}), 1} *
                               static_cast<float>(options.background.a);
  const int columns = (options.width + tile_side - 1) / tile_side;
  const int tiles = columns * ((options.height + tile_side - 1) / tile_side);
  in_rounds(tiles, 512, options.progress, [&](std::size_t tile) {
    TileRenderer{integrator, options, tile_side * glm::ivec2{tile % columns, tile / columns}}.draw(
        background, picture);
  });
  return picture;
}

}  // namespace ifcsdf

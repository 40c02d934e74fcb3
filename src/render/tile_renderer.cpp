#include "render/tile_renderer.h"

#include <algorithm>
#include <numeric>

#include "render/colour.h"

namespace ifcsdf {
namespace {

/// In lightness, from 0 to 1: about ten steps of a byte. An edge between colours that are nearer
/// shows no stairs at four samples a pixel, so it gets no more.
constexpr float visible_step = 0.04F;

/// A share of the sum of two neighbouring pixels' light. If they differ by more, the edge of a
/// shadow runs between them, and it is too sharp for one sample of the light in each.
constexpr float shadow_step = 0.12F;

/// A pixel on an edge gets this many times its samples again.
constexpr int extra_sample_factor = 3;

/// Normals whose cosine is greater, which is within 14°, may belong to one smooth surface.
constexpr double smooth_cosine = 0.97;

static_assert(tile_side * tile_side == lane_capacity);

/// Where in a pixel sample `i` of `count` lies: a lattice with one sample in each row and column.
glm::dvec2 sample_offset(int i, int count) {
  if (count == 4) return {(i + 0.5) / 4, (std::array{1, 3, 0, 2}[i] + 0.5) / 4};
  return {(i + 0.5) / count, glm::fract(0.5 + (i - (count - 1) / 2.0) * (std::numbers::phi - 1))};
}

/// Whether the eye would see a step between two colours, in linear light with alpha.
bool contrast(glm::vec4 a, glm::vec4 b) {
  const glm::vec4 step = a - b;
  // The square root of light is about its lightness, and √a − √b ≈ (a − b) / √(2 (a + b)).
  return glm::any(glm::greaterThan(step * step, 2 * visible_step * visible_step * (a + b)));
}

class TileRenderer {
 public:
  TileRenderer(const Integrator& integrator, const RenderOptions& options, glm::ivec2 corner,
               glm::vec4 background)
      : integrator_{integrator}, options_{options}, background_{background} {
    for (int y = corner.y; y < std::min(corner.y + tile_side, options.height); ++y) {
      for (int x = corner.x; x < std::min(corner.x + tile_side, options.width); ++x)
        pixels_[count_++] = {x, y};
    }
  }

  void draw(Picture& picture) {
    Colours sums;
    Samples centres;
    const EdgeFlags on_edge = sample_all(sums, centres);
    if (options_.samples > 1) {
      sample_edges(on_edge, sums);
      integrator_.trace_first_hit(shifted({0.5, 0.5}), centres);
      for (int lane = 0; lane < count_; ++lane)
        sums[lane] /=
            static_cast<float>(options_.samples * (on_edge[lane] ? 1 + extra_sample_factor : 1));
    }
    if (options_.outlines) outline(sums);
    LaneArray<double> steps;
    if (options_.count_steps) steps = integrator_.count_steps(shifted({0.5, 0.5}));
    for (int lane = 0; lane < count_; ++lane) {
      const std::size_t pixel =
          static_cast<std::size_t>(pixels_[lane].y) * picture.colour.width + pixels_[lane].x;
      write_pixel(sums[lane], &picture.colour.rgba[4 * pixel]);
      if (options_.count_steps) picture.steps[pixel] = static_cast<std::uint32_t>(steps[lane]);
      if (centres[lane].element == no_element) continue;
      picture.depth[pixel] =
          static_cast<float>(integrator_.camera().depth(centres[lane].place.point));
      picture.normal[pixel] = centres[lane].place.normal;
      picture.element[pixel] = centres[lane].element;
    }
  }

 private:
  enum class Pass : std::uint8_t { base, extra };

  using Colours = std::array<glm::vec4, lane_capacity>;
  using EdgeFlags = std::array<bool, lane_capacity>;

  /// For each lane of a packet, the pixel of the tile that it samples.
  using Owners = std::array<int, lane_capacity>;

  [[nodiscard]] glm::vec4 seen(const Sample& sample) const {
    return sample.glass +
           (1 - sample.glass.a) *
               (sample.element == no_element ? background_ : glm::vec4{sample.colour, 1});
  }

  /// Whether an edge runs between two samples of a pixel. A texture's own edges do not count, since
  /// it is filtered already.
  [[nodiscard]] bool straddle_edge(const Sample& a, const Sample& b) const {
    if (!contrast(seen(a), seen(b))) return false;
    return a.element != b.element || contrast(a.glass, b.glass) ||
           (a.element != no_element && !continues(a.place, b.place, smooth_cosine));
  }

  /// Sums each pixel's samples. If it has only one, `centres` gets that one's first hit.
  EdgeFlags sample_all(Colours& sums, Samples& centres) {
    Owners owners;
    std::iota(owners.begin(), owners.end(), 0);
    Samples first;
    integrator_.trace(shifted(sample_offset(0, options_.samples)), first,
                      options_.samples == 1 ? &centres : nullptr);
    light(first, std::span{owners}.first(count_), Pass::base);
    for (int lane = 0; lane < count_; ++lane) sums[lane] = seen(first[lane]);
    EdgeFlags on_edge{};
    if (options_.samples == 1) return on_edge;
    find_shadow_edges();
    Samples samples;
    for (int i = 1; i < options_.samples; ++i) {
      integrator_.trace(shifted(sample_offset(i, options_.samples)), samples, nullptr);
      light(samples, std::span{owners}.first(count_), Pass::base);
      for (int lane = 0; lane < count_; ++lane) {
        sums[lane] += seen(samples[lane]);
        on_edge[lane] = on_edge[lane] || straddle_edge(first[lane], samples[lane]);
      }
    }
    return on_edge;
  }

  /// Marks the pixels whose light differs much from a neighbour's on the same surface.
  void find_shadow_edges() {
    const auto compare = [&](int a, int b) {
      if (b >= count_ || cache_count_[a] == 0 || cache_count_[b] == 0) return;
      const CachedLight& one = cache_[a][0];
      const CachedLight& other = cache_[b][0];
      if (std::abs(one.light.g - other.light.g) > shadow_step * (one.light.g + other.light.g) &&
          continues(one.place, other.place, smooth_cosine)) {
        on_shadow_edge_[a] = on_shadow_edge_[b] = true;
      }
    };
    const int columns = pixels_[count_ - 1].x - pixels_[0].x + 1;
    for (int lane = 0; lane < count_; ++lane) {
      if ((lane + 1) % columns != 0) compare(lane, lane + 1);
      compare(lane, lane + columns);
    }
  }

  /// Adds the extra samples, in packets that are as full as can be.
  void sample_edges(const EdgeFlags& on_edge, Colours& sums) {
    Owners owners;
    Samples samples;
    std::size_t count = 0;
    const auto flush = [&] {
      integrator_.trace(std::span{places_}.first(count), samples, nullptr);
      light(samples, std::span{owners}.first(count), Pass::extra);
      for (std::size_t lane = 0; lane < count; ++lane) sums[owners[lane]] += seen(samples[lane]);
      count = 0;
    };
    const int extra = extra_sample_factor * options_.samples;
    for (int pixel = 0; pixel < count_; ++pixel) {
      for (int i = 0; on_edge[pixel] && i < extra; ++i) {
        owners[count] = pixel;
        places_[count++] = glm::dvec2{pixels_[pixel]} + sample_offset(i, extra);
        if (count == lane_capacity) flush();
      }
    }
    if (count > 0) flush();
  }

  std::span<const glm::dvec2> shifted(glm::dvec2 offset) {
    for (int lane = 0; lane < count_; ++lane) places_[lane] = glm::dvec2{pixels_[lane]} + offset;
    return std::span{places_}.first(count_);
  }

  /// Whether two places about a pixel apart lie on one smooth surface.
  [[nodiscard]] bool continues(const ShadingPoint& a, const ShadingPoint& b,
                               double least_cosine) const {
    return glm::dot(a.normal, b.normal) > least_cosine &&
           std::abs(glm::dot(a.point - b.point, a.normal + b.normal)) <
               integrator_.camera().pixel_width(a.point);
  }

  /// Soft light varies slowly, so a pixel's samples on one surface share it, except at a shadow's
  /// edge. Extra samples are there for the outline alone, and share with any that face their way.
  void light(Samples& samples, std::span<const int> owners, Pass pass) {
    if (options_.shading == Shading::flat) return;
    const Lighting& lighting = integrator_.lighting();
    std::array<ShadingPoint, lane_capacity> places;
    std::array<int, lane_capacity> lanes;
    std::size_t count = 0;
    for (int lane = 0; lane < std::ssize(owners); ++lane) {
      Sample& sample = samples[lane];
      if (!sample.takes_light()) continue;
      const int pixel = owners[lane];
      const auto known =
          std::span{cache_[pixel]}.first(std::min<std::size_t>(cache_count_[pixel], cache_size));
      const auto same = std::ranges::find_if(known, [&](const CachedLight& lit) {
        if (pass == Pass::extra) return glm::dot(lit.place.normal, sample.place.normal) > 0.9;
        return !on_shadow_edge_[pixel] && continues(lit.place, sample.place, smooth_cosine);
      });
      if (same != known.end()) {
        sample.colour = lighting.exposed(sample.colour, same->light);
      } else {
        lanes[count] = lane;
        places[count++] = sample.place;
      }
    }
    if (count == 0) return;
    std::array<glm::vec3, lane_capacity> lights;
    lighting.shade(std::span{places}.first(count), lights);
    for (std::size_t i = 0; i < count; ++i) {
      samples[lanes[i]].colour = lighting.exposed(samples[lanes[i]].colour, lights[i]);
      const int pixel = owners[lanes[i]];
      if (options_.shading == Shading::lit)
        cache_[pixel][cache_count_[pixel]++ % cache_size] = {places[i], lights[i]};
    }
  }

  /// Darkens each pixel by the share of short chords through it whose ends are on different
  /// surfaces.
  void outline(Colours& colours) {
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
                           continues(first[lane].place, second[lane].place, 0.8));
        if (!same) ink[lane] += 0.85F / chords;
      }
    }
    for (int lane = 0; lane < count_; ++lane)
      colours[lane] = glm::mix(colours[lane], glm::vec4{0.012, 0.013, 0.016, 1}, ink[lane]);
  }

  struct CachedLight {
    ShadingPoint place;
    glm::vec3 light;
  };

  static constexpr std::size_t cache_size = 4;

  const Integrator& integrator_;
  const RenderOptions& options_;
  glm::vec4 background_;
  int count_ = 0;
  std::array<glm::ivec2, lane_capacity> pixels_;
  std::array<glm::dvec2, lane_capacity> places_;
  std::array<std::array<CachedLight, cache_size>, lane_capacity> cache_;
  std::array<std::size_t, lane_capacity> cache_count_{};
  EdgeFlags on_shadow_edge_{};
};

}  // namespace

void draw_tile(const Integrator& integrator, const RenderOptions& options, glm::ivec2 corner,
               glm::vec4 background, Picture& picture) {
  TileRenderer{integrator, options, corner, background}.draw(picture);
}

}  // namespace ifcsdf

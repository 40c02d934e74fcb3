#include "render/integrator.h"

#include "base/parallel.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// An opacity above which less than a byte's step comes through.
constexpr float opaque_alpha = 0.995F;

/// A cosine of incidence. At a flatter angle a texture's footprint grows no longer.
constexpr double grazing_footprint_cosine = 1e-3;

/// A preview has about this many samples, unless they would be nearer than the spacing in pixels.
constexpr double preview_samples = 2500;
constexpr double least_preview_spacing = 4;

std::optional<Plane> section_from(const RenderOptions& options, glm::dvec3 origin) {
  if (!options.section) return std::nullopt;
  const Plane plane = checked(*options.section, "section");
  // A hair lower, so that a cut along a face has the material on one side or the other.
  return Plane{plane.point - origin - 3 * tolerance::tie_distance * plane.normal, plane.normal};
}

void record(const SurfaceInteraction& hit, glm::dvec3 normal, const Ray& ray, Sample& sample) {
  sample.place = {hit.point(), glm::dot(normal, ray.direction) > 0 ? -normal : normal};
  sample.element = hit.element();
}

RayQuery query_for(const PacketQueries& scene, const RenderOptions& options) {
  if (options.offset > 0) return {.method = RayMethod::march, .level = options.offset};
  return scene.query_for(ray_count(options), options.method);
}

}  // namespace

Integrator::Integrator(const Scene& scene, const RenderOptions& options, const Framing& framing)
    : scene_{scene},
      options_{options},
      section_{section_from(options, scene_.origin())},
      camera_{scene, options, framing, scene_.origin()},
      query_{query_for(scene_, options)},
      occluders_{scene_, query_, section_},
      lighting_{occluders_, camera_, options},
      materials_{scene_, options},
      sample_width_{1 / std::sqrt(options.samples)} {
  if (options.shading != Shading::flat && options.camera.eye)
    lighting_.adapt_to_eye([this] { return preview(); });
}

Integrator::Integrator(const Focus& focus, const RenderOptions& options, const Framing& framing)
    : Integrator{focus.scene(), options, framing} {
  ghosts_.emplace(focus, options, section_);
}

Preview Integrator::preview() const {
  const glm::dvec2 picture{options_.width, options_.height};
  const double spacing =
      std::max(std::sqrt(picture.x * picture.y / preview_samples), least_preview_spacing);
  const glm::ivec2 size = glm::ivec2{glm::ceil(picture / spacing)} + 1 + 2 * Preview::margin;
  Preview preview{spacing, size, std::vector<Sample>(static_cast<std::size_t>(size.x) * size.y)};
  for_each_run(preview.samples.size(), lane_capacity, [&](std::size_t first, std::size_t last) {
    std::array<glm::dvec2, lane_capacity> pixels;
    for (std::size_t i = first; i < last; ++i) pixels[i - first] = preview.pixel_of(i);
    Samples samples{};
    trace(std::span{pixels}.first(last - first), samples, nullptr);
    std::copy_n(samples.begin(), last - first, &preview.samples[first]);
  });
  return preview;
}

void Integrator::start(std::span<const glm::dvec2> pixels, RayPacket& rays,
                       Samples& samples) const {
  rays.count = static_cast<int>(pixels.size());
  for (int lane = 0; lane < rays.count; ++lane) {
    const Ray ray = camera_.ray(pixels[lane]);
    rays.set(lane, ray, span_behind(section_, ray));
    samples[lane].element = no_element;
    samples[lane].is_cap = false;
    samples[lane].glass = glm::vec4{0};
  }
  if (section_) end_at_caps(rays, samples);
}

void Integrator::end_at_caps(RayPacket& rays, Samples& samples) const {
  for_each_cap(scene_, rays, query_.level, [&](int lane, glm::dvec3 point, std::int32_t instance) {
    samples[lane] = {{point, section_->normal},
                     scene_.element_of(instance),
                     true,
                     materials_.cap_colour(instance, point),
                     glm::vec4{0}};
    rays.end(lane);
  });
}

SurfaceInteraction Integrator::interaction(const Ray& ray, const Crossing& crossing) const {
  if (query_.level == 0) return scene_.surface_at(ray, crossing);
  return scene_.surface_near(crossing.instance, ray.at(crossing.distance), query_.level);
}

void Integrator::record_first(const RayPacket& rays, Samples& samples) const {
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.instance[lane] == no_instance) continue;
    const SurfaceInteraction hit = interaction(rays.ray(lane), rays.crossing(lane));
    record(hit, hit.normal(), rays.ray(lane), samples[lane]);
  }
}

LaneArray<double> Integrator::count_steps(std::span<const glm::dvec2> pixels) const {
  RayPacket rays;
  Samples samples;
  start(pixels, rays, samples);
  rays.steps.fill(0);
  RayQuery query = query_;
  query.count_steps = true;
  scene_.trace(rays, query);
  return rays.steps;
}

void Integrator::trace_first_hit(std::span<const glm::dvec2> pixels, Samples& samples) const {
  RayPacket rays;
  start(pixels, rays, samples);
  scene_.trace(rays, query_);
  record_first(rays, samples);
}

bool Integrator::shade_crossing(const Ray& ray, const Crossing& crossing, Sample& sample) const {
  const SurfaceInteraction hit = interaction(ray, crossing);
  const glm::dvec3 normal = hit.normal();
  const double incidence = glm::dot(normal, ray.direction);
  const glm::vec4 colour = materials_.colour(hit, normal, [&] {
    const double width = sample_width_ * camera_.pixel_width(hit.point());
    const double slant =
        std::copysign(std::max(std::abs(incidence), grazing_footprint_cosine), incidence);
    const auto on_surface = [&](glm::dvec3 axis) {
      return width * (axis - ray.direction * (glm::dot(normal, axis) / slant));
    };
    return Footprint{on_surface(camera_.right()), on_surface(camera_.up())};
  });
  if (colour.a > opaque_alpha || query_.level > 0) {
    record(hit, normal, ray, sample);
    sample.colour = colour;
    return false;
  }
  if (incidence > 0) return true;  // A pane counts once, where the ray enters it.
  glm::vec4 layer = glm::vec4{glm::vec3{colour}, 1} * colour.a;
  if (options_.shading != Shading::flat) {
    // Glass mirrors some sky, more at a slant (Schlick), so that even clear glass shows.
    const auto mirrored =
        static_cast<float>(hit.is_transparent() ? 0.1 + 0.6 * std::pow(1 + incidence, 5) : 0);
    layer = glm::mix(glm::vec4{tone_mapped(colour, lighting_.unshadowed(normal)), 1} * colour.a,
                     glm::vec4{0.55, 0.68, 0.82, 1}, mirrored);
  }
  sample.glass += (1 - sample.glass.a) * layer;
  return true;
}

void Integrator::shade_coincident(RayPacket& rays, Samples& samples) const {
  RayPacket around = rays;
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.is_idle(lane)) continue;
    around.near[lane] = rays.distance[lane] - tolerance::layer_gap;
    around.far[lane] = rays.near[lane];
  }
  scene_.trace(around, {.method = query_.method, .opaque_only = true, .flat = query_.flat});
  for (int lane = 0; lane < rays.count; ++lane) {
    const bool is_other =
        around.instance[lane] != no_instance &&
        (around.instance[lane] != rays.instance[lane] || around.patch[lane] != rays.patch[lane]);
    if (is_other && !shade_crossing(rays.ray(lane), around.crossing(lane), samples[lane]))
      rays.end(lane);
  }
}

void Integrator::trace(std::span<const glm::dvec2> pixels, Samples& samples, Samples* first) const {
  RayPacket rays;
  start(pixels, rays, samples);
  if (!ghosts_) return trace_layers(rays, samples, first);
  const RayPacket whole_rays = rays;
  trace_layers(rays, samples, first);
  ghosts_->veil(whole_rays, camera_, samples);
}

void Integrator::trace_layers(RayPacket& rays, Samples& samples, Samples* first) const {
  RayQuery query = query_;
  if (options_.method == RayMethod::march && query_.level == 0)
    query.min_width = sample_width_ * glm::dvec2{camera_.pixel_size(), camera_.pixel_angle()};
  for (int layer = 0;; ++layer) {
    scene_.trace(rays, layer == 0 ? query : query_);
    if (layer == 0 && first != nullptr) record_first(rays, *first = samples);
    bool going = false;
    for (int lane = 0; lane < rays.count; ++lane) {
      if (rays.instance[lane] != no_instance &&
          shade_crossing(rays.ray(lane), rays.crossing(lane), samples[lane])) {
        // Every ray moves on, even where the gap is lost in rounding, so the loop ends.
        rays.near[lane] = std::nextafter(
            std::max(rays.near[lane], rays.distance[lane]) + tolerance::layer_gap, infinity);
        going = true;
      } else {
        rays.end(lane);
      }
    }
    if (!going) return;
    shade_coincident(rays, samples);
  }
}

}  // namespace ifcsdf

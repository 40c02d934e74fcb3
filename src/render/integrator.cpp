#include "render/integrator.h"

#include "geometry/primitives/convex.h"

namespace ifcsdf {
namespace {

constexpr int max_layers = 24;

std::optional<Plane> section_from(const RenderOptions& options, glm::dvec3 origin) {
  if (!options.section) return std::nullopt;
  const Plane plane = checked(*options.section, "section");
  // A hair lower, so that a cut along a face has the material on one side or the other.
  return Plane{plane.point - origin - 3 * tolerance::tie_distance * plane.normal, plane.normal};
}

void record(const SurfaceInteraction& hit, glm::dvec3 normal, const Ray& ray, Sample& sample) {
  sample.surfel = {hit.point(), glm::dot(normal, ray.direction) > 0 ? -normal : normal};
  sample.element = hit.element();
}

void record_first(const SceneIndex& index, const RayPacket& rays, Samples& samples) {
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.instance[lane] == no_instance) continue;
    const SurfaceInteraction hit{index, rays.ray(lane), rays.crossing(lane)};
    record(hit, hit.normal(), rays.ray(lane), samples[lane]);
  }
}

}  // namespace

Integrator::Integrator(const Scene& scene, const RenderOptions& options)
    : index_{SceneIndex::of(scene)},
      options_{options},
      kernels_{Kernels::best()},
      section_{section_from(options, index_.origin)},
      camera_{scene, options, index_.origin},
      query_{.method = options.method,
             .flat = index_.prepare_for_rays(
                 static_cast<std::size_t>(options.width) * options.height * options.samples,
                 options.method)},
      lighting_{index_, camera_, options.shading, query_, section_},
      materials_{index_, options},
      sample_width_{1 / std::sqrt(options.samples)} {
  index_.build_all();
}

void Integrator::start(std::span<const glm::dvec2> pixels, RayPacket& rays,
                       Samples& samples) const {
  rays.count = static_cast<int>(pixels.size());
  for (int lane = 0; lane < rays.count; ++lane) {
    const Ray ray = camera_.ray(pixels[lane]);
    Interval span{0, infinity};
    if (section_)
      span =
          clip_by_plane(span, ray, section_->normal, glm::dot(section_->normal, section_->point));
    rays.set(lane, ray, span);
    samples[lane].element = no_element;
    samples[lane].is_cap = false;
    samples[lane].glass = glm::vec4{0};
  }
  if (section_) end_at_caps(rays, samples);
}

void Integrator::end_at_caps(RayPacket& rays, Samples& samples) const {
  PointTile tile;
  std::array<int, lane_capacity> lanes{};
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.near[lane] <= 0 || rays.near[lane] > 1e12) continue;
    lanes[tile.count] = lane;
    tile.points.set(tile.count++, rays.ray(lane).at(rays.near[lane]));
  }
  if (tile.count > 0) kernels_.measure(index_, tile, {.max_distance = 0});
  for (int i = 0; i < tile.count; ++i) {
    if (!(tile.distance[i] < 0)) continue;
    const Instance& instance = index_.instances[tile.instance[i]];
    samples[lanes[i]] = {{tile.points[i], section_->normal},
                         instance.element,
                         true,
                         materials_.cap_colour(instance, tile.points[i]),
                         glm::vec4{0}};
    rays.end(lanes[i]);
  }
}

void Integrator::trace_first_hit(std::span<const glm::dvec2> pixels, Samples& samples) const {
  RayPacket rays;
  start(pixels, rays, samples);
  kernels_.trace_packet(index_, rays, query_);
  record_first(index_, rays, samples);
}

bool Integrator::shade_crossing(const Ray& ray, const Crossing& crossing, Sample& sample) const {
  const SurfaceInteraction hit{index_, ray, crossing};
  const glm::dvec3 normal = hit.normal();
  const double incidence = glm::dot(normal, ray.direction);
  const glm::vec4 colour = materials_.colour(hit, normal, [&] {
    const double width = sample_width_ * camera_.pixel_width(hit.point());
    const double slant =
        std::copysign(std::max(std::abs(incidence), tolerance::grazing_footprint), incidence);
    const auto on_surface = [&](glm::dvec3 axis) {
      return width * (axis - ray.direction * (glm::dot(normal, axis) / slant));
    };
    return Footprint{on_surface(camera_.right()), on_surface(camera_.up())};
  });
  if (colour.a > tolerance::opaque_alpha) {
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
  kernels_.trace_packet(index_, around,
                        {.method = query_.method, .opaque_only = true, .flat = query_.flat});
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
  RayQuery query = query_;
  if (options_.method == RayMethod::march)
    query.min_width = sample_width_ * glm::dvec2{camera_.pixel_size(), camera_.pixel_angle()};
  for (int layer = 0; layer < max_layers; ++layer) {
    kernels_.trace_packet(index_, rays, layer == 0 ? query : query_);
    if (layer == 0 && first != nullptr) record_first(index_, rays, *first = samples);
    bool going = false;
    for (int lane = 0; lane < rays.count; ++lane) {
      if (rays.instance[lane] != no_instance &&
          shade_crossing(rays.ray(lane), rays.crossing(lane), samples[lane])) {
        rays.near[lane] = rays.distance[lane] + tolerance::layer_gap;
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

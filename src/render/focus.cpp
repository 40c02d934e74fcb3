#include "render/focus.h"

#include <fmt/format.h>

#include "base/tolerances.h"
#include "ifcsdf/error.h"
#include "render/section.h"

namespace ifcsdf {
namespace {

/// The opacity of each ghost that a ray enters, from the nearest.
constexpr std::array<float, 2> ghost_opacities{0.42F, 0.16F};

/// A ghost's cap, in light that is multiplied by its alpha. It is darker, as on a plan.
constexpr glm::vec4 ghost_cap{0.12, 0.13, 0.15, 0.7};

/// Ghosts keep this share of their opacity in front of what is in focus.
constexpr float veil_over_focus = 0.16F;

/// The most crossings that a ray looks at. It leaves each ghost, and passes what is in focus.
constexpr int max_ghost_crossings = 6;

/// A blue grey that depends on the normal alone, which is enough to show the edges.
glm::vec4 ghost_colour(glm::dvec3 normal, const ProjectiveCamera& camera) {
  const glm::dvec3 to_light = 0.75 * camera.up() - 0.55 * camera.right() - 0.35 * camera.forward();
  const auto shade = static_cast<float>(0.38 + 0.32 * glm::dot(normal, to_light));
  return {shade * glm::vec3{0.9, 0.97, 1.08}, 1};
}

}  // namespace

Focus::Focus(const Scene& whole, std::span<const std::int32_t> elements)
    : whole_{whole}, is_focused_(whole.elements().size()) {
  std::vector<Element> kept(whole.elements().size());
  for (const std::int32_t element : elements) {
    if (element < 0 || element >= std::ssize(kept)) {
      throw Error{
          fmt::format("focus: there is no element {} in a scene of {}", element, kept.size())};
    }
    is_focused_[element] = true;
    kept[element] = whole.elements()[element];
  }
  scene_ = Scene{std::move(kept), whole.precision()};
  if (scene_.bounds().empty()) throw Error{"focus: its elements have no body to draw"};
}

Ghosts::Ghosts(const Focus& focus, const RenderOptions& options,
               const std::optional<Plane>& section)
    : focus_{focus},
      section_{section},
      has_eye_{options.camera.eye.has_value()},
      whole_{focus.whole()},
      offset_{PacketQueries{focus.scene()}.origin() - whole_.origin()},
      query_{whole_.query_for(ray_count(options), options.method)} {}

void Ghosts::veil(const RayPacket& given, const ProjectiveCamera& camera, Samples& samples) const {
  RayPacket rays = given;
  // An orthographic camera that frames the focus stands just before it, so among the ghosts.
  const double pull_back =
      camera.pixel_angle() == 0 && !has_eye_ ? 2 * glm::length(whole_.box().size()) : 0;
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.is_idle(lane)) continue;
    const Ray ray{rays.origins[lane] - pull_back * rays.directions[lane], rays.directions[lane]};
    Interval span = span_behind(section_, ray);
    if (samples[lane].element != no_element)
      span.max = glm::distance(samples[lane].place.point, ray.origin) - tolerance::layer_gap;
    rays.set(lane, {ray.origin + offset_, ray.direction}, span);
  }
  std::array<glm::vec4, lane_capacity> veils{};
  std::array<std::size_t, lane_capacity> entered{};
  for_each_cap(whole_, rays, 0, [&](int lane, glm::dvec3, std::int32_t instance) {
    if (focus_.contains(whole_.element_of(instance))) return;
    veils[lane] = ghost_cap;
    rays.end(lane);
  });
  bool going = true;
  for (int crossing = 0; going && crossing < max_ghost_crossings; ++crossing) {
    whole_.trace(rays, query_);
    going = false;
    for (int lane = 0; lane < rays.count; ++lane) {
      if (rays.instance[lane] == no_instance) {
        rays.end(lane);
        continue;
      }
      const SurfaceInteraction hit = whole_.surface_at(rays.ray(lane), rays.crossing(lane));
      const glm::dvec3 normal = hit.normal();
      if (!focus_.contains(hit.element()) && glm::dot(normal, rays.directions[lane]) < 0) {
        veils[lane] +=
            (1 - veils[lane].a) * ghost_opacities[entered[lane]++] * ghost_colour(normal, camera);
      }
      rays.near[lane] = rays.distance[lane] + tolerance::layer_gap;
      if (entered[lane] == ghost_opacities.size()) rays.end(lane);
      going = going || !rays.is_idle(lane);
    }
  }
  for (int lane = 0; lane < rays.count; ++lane) {
    Sample& sample = samples[lane];
    // Glass in focus goes in front of every ghost, so that it stands out as the rest does.
    const float share = sample.element == no_element ? 1 : veil_over_focus;
    sample.glass += (1 - sample.glass.a) * share * veils[lane];
  }
}

}  // namespace ifcsdf

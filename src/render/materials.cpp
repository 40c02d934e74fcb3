#include "render/materials.h"

#include "render/colour.h"
#include "render/palette.h"

namespace ifcsdf {
namespace {

/// The z of a unit normal, within 1° of upright. Above it a flat face is level, and has no uphill.
constexpr double level_face_cosine = 0.9999;

/// Neighbouring samples mostly share a colour, and decoding it is slow.
glm::vec4 decoded(glm::vec3 srgb, double opacity) {
  thread_local glm::vec3 last{0};
  thread_local glm::vec3 linear{0};
  if (srgb != last) linear = to_linear(last = srgb);
  return {linear, glm::clamp(opacity, 0.0, 1.0)};
}

/// The change of a mapping over `step`, measured on the side that has no seam or edge.
glm::dvec2 change_along(const SurfaceInteraction& hit, glm::dvec2 uv, glm::dvec3 step) {
  constexpr double nudges = 1000;
  const glm::dvec3 nudge = step * (1 / nudges);
  const glm::dvec2 ahead = (hit.texture_coordinates(hit.point() + nudge) - uv) * nudges;
  if (glm::dot(ahead, ahead) < square(0.25)) return ahead;
  const glm::dvec2 behind = (uv - hit.texture_coordinates(hit.point() - nudge)) * nudges;
  return glm::dot(behind, behind) < glm::dot(ahead, ahead) ? behind : ahead;
}

/// Axes in a surface for an image at its real size: upright on walls, and up the slope on roofs.
/// They snap to steps of the compass, so that a curved surface shows the image in flat strips.
std::array<glm::dvec3, 2> projection_axes(glm::dvec3 normal, bool flat) {
  if (std::abs(normal.z) > (flat ? level_face_cosine : 0.8))
    return {{{1, 0, 0}, {0, normal.z > 0 ? 1 : -1, 0}}};
  if (!flat)
    normal = {at_angle(std::round(std::atan2(normal.y, normal.x) / (pi / 4)) * (pi / 4)), 0};
  const glm::dvec3 level = glm::normalize(glm::dvec3{left_of(normal), 0});
  return {level, glm::cross(normal, level)};
}

}  // namespace

Materials::Materials(const PacketQueries& scene, const RenderOptions& options)
    : scene_{scene}, options_{options} {
  for (const Element& element : scene.elements()) {
    const glm::vec4 by_class = class_colour(element.ifc_class);
    element_colours_.push_back(element.style.colour ? decoded(*element.style.colour, 1)
                                                    : decoded(by_class, by_class.a));
    added_.push_back(options.texture ? options.texture(element) : nullptr);
  }
}

glm::vec4 Materials::painted(std::int32_t element, glm::dvec3 p, glm::dvec3 normal) const {
  return decoded(options_.paint(element, scene_.origin() + p, normal), 1);
}

glm::vec4 Materials::plain(const SurfaceInteraction& hit) const {
  if (const std::optional<glm::vec4> colour = hit.face_colour()) return decoded(*colour, colour->a);
  const Style& style = hit.style();
  if (style.colour || style.texture)
    return decoded(style.colour.value_or(glm::dvec3{1}), 1 - style.transparency);
  const glm::vec4& colour = element_colours_[hit.element()];
  return {glm::vec3{colour},
          style.transparency > 0 ? std::max(1 - style.transparency, 0.0) : colour.a};
}

const Mipmap& Materials::mipmap(const Texture& texture) const {
  auto found = prepared_.find(&texture);
  if (found == prepared_.end())
    found = prepared_.emplace(&texture, std::make_shared<Prepared>()).first;
  Prepared& prepared = *found->second;
  std::call_once(prepared.once, [&] { prepared.mipmap.emplace(texture); });
  return *prepared.mipmap;
}

glm::vec4 Materials::texel(const SurfaceInteraction& hit, glm::dvec3 normal,
                           const Footprint& footprint) const {
  const Texture* added = added_[hit.element()].get();
  const Texture& texture = added != nullptr ? *added : *hit.style().texture;
  glm::vec4 sampled{0};
  if (added != nullptr && !hit.has_native_mapping()) {
    const auto [s, t] = projection_axes(normal, hit.is_flat());
    const glm::dvec2 size =
        options_.texture_size *
        glm::dvec2{1, static_cast<double>(texture.image.height) / texture.image.width};
    const auto project = [&, s = s, t = t](glm::dvec3 v) {
      return glm::dvec2{glm::dot(v, s), glm::dot(v, t)} / size;
    };
    sampled = mipmap(texture).sample(project(hit.point()), project(footprint.across),
                                     project(footprint.down));
  } else {
    const glm::dvec2 uv = hit.texture_coordinates(hit.point());
    sampled = mipmap(texture).sample(uv, change_along(hit, uv, footprint.across),
                                     change_along(hit, uv, footprint.down));
  }
  if (sampled.a > 0) sampled = {glm::vec3{sampled} / sampled.a, sampled.a};
  const glm::vec4 colour = plain(hit);
  return sampled * (added != nullptr ? glm::vec4{1, 1, 1, colour.a} : colour);
}

glm::vec4 Materials::cap_colour(std::int32_t instance, glm::dvec3 p) const {
  if (options_.paint) return painted(scene_.element_of(instance), p, options_.section->normal);
  // Cut material is drawn dark, as on a plan, with a hint of its colour; cut glass stays light.
  const glm::vec4 colour = plain(scene_.surface_around(instance, p));
  return colour.a < 1 ? glm::vec4{0.35, 0.55, 0.7, 1}
                      : glm::vec4{0.012F + 0.025F * glm::vec3{colour}, 1};
}

}  // namespace ifcsdf

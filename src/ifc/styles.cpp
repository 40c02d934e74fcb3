#include "ifc/styles.h"

#include <algorithm>

#include "base/text.h"
#include "ifc/textures.h"

namespace ifcsdf::ifc {
namespace {

double ratio(Attribute value) { return std::clamp(value.number(), 0.0, 1.0); }

std::optional<glm::dvec3> read_colour(Attribute reference) {
  if (!reference) return {};
  const Entity colour = reference.entity();
  if (colour.is(IfcColourRgb)) return {{ratio(colour[1]), ratio(colour[2]), ratio(colour[3])}};
  // The bits of the index are red, green and blue.
  constexpr std::string_view names[] = {"black", "red",     "green", "yellow",
                                        "blue",  "magenta", "cyan",  "white"};
  for (int i = 0; i < 8; ++i) {
    if (equal_ignoring_case(colour[0].text(), names[i])) return {{i & 1, i >> 1 & 1, i >> 2}};
  }
  return {};
}

void read_shading(Entity shading, Style& style) {
  style.colour = read_colour(shading[0]);
  if (shading[1]) style.transparency = ratio(shading[1]);
  // A DiffuseColour that is a factor tunes the author's renderer, and is left out.
  if (shading.is(IfcSurfaceStyleRendering) && shading[2].value().is_reference()) {
    const std::optional<glm::dvec3> diffuse = read_colour(shading[2]);
    if (style.colour == glm::dvec3{1} && diffuse) style.colour = diffuse;
  }
}

/// Whether a texture gives colour, rather than bumps, gloss or the like.
bool is_colour_map(Entity texture) {
  const Attribute mode = texture[2];
  const std::string name = upper_case(mode.text() + std::string{mode.value().enumeration()});
  constexpr std::string_view others[] = {"AMBIENT",           "BUMP",       "EMISSIVE",
                                         "METALLICROUGHNESS", "NORMAL",     "OCCLUSION",
                                         "OPACITY",           "REFLECTION", "SELFILLUMINATION",
                                         "SHININESS",         "SPECULAR",   "TRANSPARENCYMAP"};
  return std::ranges::find(others, name) == std::end(others);
}

/// The first of a list of IfcSurfaceTextures that gives colour, or null.
std::shared_ptr<const Texture> read_colour_map(Attribute list, Textures* textures,
                                               Diagnostics& warnings) {
  std::shared_ptr<const Texture> found;
  if (textures == nullptr) return found;
  for (const Attribute reference : list) {
    warnings.attempt([&] {
      const Entity texture = reference.entity(IfcSurfaceTexture);
      if (!found && is_colour_map(texture)) found = textures->read(texture, warnings);
    });
  }
  return found;
}

/// Gives `style` the colour and the texture that it still lacks.
void read_style(Entity entity, Textures* textures, Diagnostics& warnings, Style& style) {
  if (entity.is(IfcCurveStyle)) {
    if (!style.colour && !style.texture) style.colour = read_colour(entity[3]);
    return;
  }
  for (const Attribute item : entity[2]) {
    const Entity part = item.entity();
    if (part.is(IfcSurfaceStyleShading) && !style.colour) read_shading(part, style);
    if (part.is(IfcSurfaceStyleWithTextures) && !style.texture)
      style.texture = read_colour_map(part[0], textures, warnings);
  }
}

/// The surface and curve styles of an IfcStyledItem, the best first.
std::vector<Entity> styles_of(Entity styled) {
  std::vector<Entity> styles;
  const auto add = [&](Entity style) {
    if (style.is(IfcSurfaceStyle) || style.is(IfcCurveStyle)) styles.push_back(style);
  };
  for (const Attribute item : styled[1]) {
    const Entity style = item.entity();
    add(style);
    if (!style.is(IfcPresentationStyleAssignment)) continue;
    for (const Attribute inner : style[0]) {
      if (inner.value().is_reference()) add(inner.entity());
    }
  }
  // A material's curve style is for the outlines of its sections.
  if (!styled[0]) std::erase_if(styles, [](Entity style) { return style.is(IfcCurveStyle); });
  std::ranges::stable_sort(styles, {}, [](Entity style) { return style.is(IfcCurveStyle); });
  return styles;
}

/// What the styles give together, to the front of a face or to its back. None if that is nothing.
std::optional<Style> read_side(std::span<const Entity> styles, bool back, Textures* textures,
                               Diagnostics& warnings) {
  Style style;
  for (const Entity entity : styles) {
    if (entity.is(IfcCurveStyle) || !entity[1].is(back ? "POSITIVE" : "NEGATIVE"))
      read_style(entity, textures, warnings, style);
  }
  if (style.texture && !style.colour) style.colour = glm::dvec3{1};
  return style.colour ? std::optional{style} : std::nullopt;
}

template <class Map>
typename Map::mapped_type find_in(const Map& map, Entity entity) {
  const auto found = map.find(entity.id());
  return found != map.end() ? found->second : nullptr;
}

}  // namespace

Styles::Styles(const Document& document, Textures* textures, Diagnostics& warnings)
    : texture_maps_{document, IfcIndexedTextureMap, 1},
      colour_maps_{document, IfcIndexedColourMap, 0},
      face_maps_{document, IfcTextureMap, 2},
      point_maps_{document, IfcVertexBasedTextureMap, 1} {
  for (const Entity styled : document.all(IfcStyledItem)) {
    warnings.attempt([&] {
      if (const SharedStyle style =
              styled[0] ? read_styled_item(styled, textures, warnings) : nullptr)
        of_entities_.emplace(styled[0].entity().id(), style);
    });
  }
  for (const Entity definition : document.all(IfcMaterialDefinitionRepresentation)) {
    warnings.attempt([&] {
      for (const Attribute representation : definition[2]) {
        for (const Attribute item : representation.entity(IfcRepresentation)[3]) {
          if (const SharedStyle style =
                  read_styled_item(item.entity(IfcStyledItem), textures, warnings)) {
            of_entities_.emplace(definition[3].entity().id(), style);
            has_styled_materials_ = true;
          }
        }
      }
    });
  }
  if (document.is_ifc2x3()) return;
  for (const Entity map : document.all(IfcTextureMap))
    warnings.attempt(
        [&] { of_face_maps_.emplace(map.id(), read_colour_map(map[0], textures, warnings)); });
}

SharedStyle Styles::read_styled_item(Entity styled, Textures* textures, Diagnostics& warnings) {
  const std::vector<Entity> styles = styles_of(styled);
  std::vector<std::uint64_t> ids(styles.size());
  std::ranges::transform(styles, ids.begin(), &Entity::id);
  const auto [entry, is_new] = shared_.try_emplace(std::move(ids));
  if (!is_new) return entry->second;
  std::optional<Style> front = read_side(styles, false, textures, warnings);
  const auto is_negative = [](Entity style) {
    return style.is(IfcSurfaceStyle) && style[1].is("NEGATIVE");
  };
  if (std::ranges::any_of(styles, is_negative)) {
    // A style for the back alone beats one for both sides, and stands in for a front that has none.
    std::vector<Entity> back_first = styles;
    std::stable_partition(back_first.begin(), back_first.end(), is_negative);
    const std::optional<Style> back = read_side(back_first, true, textures, warnings);
    if (front && back) front->back = std::make_shared<const Style>(*back);
    if (!front) front = back;
  }
  if (front) entry->second = std::make_shared<const Style>(*std::move(front));
  return entry->second;
}

SharedStyle Styles::of(Entity entity) const { return find_in(of_entities_, entity); }

std::shared_ptr<const Texture> Styles::texture_of(Entity face_map) const {
  return find_in(of_face_maps_, face_map);
}

}  // namespace ifcsdf::ifc

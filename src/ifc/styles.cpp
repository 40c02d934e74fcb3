#include "ifc/styles.h"

#include <algorithm>

#include "base/text.h"
#include "ifc/limits.h"
#include "ifc/textures.h"
#include "ifcsdf/box.h"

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

Style read_style(Entity entity, Textures* textures, Diagnostics& warnings) {
  if (entity.is(IfcCurveStyle)) return {read_colour(entity[3])};
  Style style;
  for (const Attribute item : entity[2]) {
    const Entity part = item.entity();
    if (part.is(IfcSurfaceStyleShading)) read_shading(part, style);
    if (!part.is(IfcSurfaceStyleWithTextures) || textures == nullptr) continue;
    for (const Attribute reference : part[0]) {
      warnings.attempt([&] {
        const Entity texture = reference.entity(IfcSurfaceTexture);
        if (!style.texture && is_colour_map(texture)) {
          style.texture = textures->read(texture, warnings);
        }
      });
    }
  }
  if (style.texture && !style.colour) style.colour = glm::dvec3{1};
  return style;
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
  std::ranges::stable_sort(styles, {}, [](Entity style) {
    return style.is(IfcCurveStyle) ? 2 : style[1].is("NEGATIVE") ? 1 : 0;
  });
  return styles;
}

/// The attribute that leads from a set, a usage or a layer towards its materials.
std::optional<Attribute> parts_of(Entity material) {
  if (material.is(IfcMaterialProfileSet) || material.is(IfcMaterialProfile) ||
      material.is(IfcMaterialConstituentSet) || material.is(IfcMaterialConstituent)) {
    return material[2];
  }
  return material.is(IfcMaterial) ? std::nullopt : std::optional{material[0]};
}

template <class Map>
const Style* find_in(const Map& map, std::optional<Entity> entity) {
  const auto found = entity ? map.find(entity->id()) : map.end();
  return found != map.end() ? found->second : nullptr;
}

}  // namespace

Styles::Styles(const Document& document, Textures* textures, Diagnostics& warnings)
    : associations_{document, IfcRelAssociatesMaterial, 4},
      types_{document, IfcRelDefinesByType, 4, 5},
      texture_maps_{document, IfcIndexedTextureMap, 1},
      colour_maps_{document, IfcIndexedColourMap, 0} {
  if (const auto maps = document.all(IfcTextureMap); textures != nullptr && !maps.empty()) {
    warnings.add(maps.front(),
                 "texture maps of this kind are not followed; their faces get the default mapping");
  }
  for (const Entity styled : document.all(IfcStyledItem)) {
    warnings.attempt([&] {
      const Style* style = styled[0] ? read_styled_item(styled, textures, warnings) : nullptr;
      if (style != nullptr) of_items_.emplace(styled[0].entity().id(), style);
    });
  }
  for (const Entity definition : document.all(IfcMaterialDefinitionRepresentation)) {
    warnings.attempt([&] {
      for (const Attribute representation : definition[2]) {
        for (const Attribute item : representation.entity(IfcRepresentation)[3]) {
          const Style* style = read_styled_item(item.entity(IfcStyledItem), textures, warnings);
          if (style != nullptr) of_materials_.emplace(definition[3].entity().id(), style);
        }
      }
    });
  }
  if (of_materials_.empty()) return;
  for (const Entity association : document.all(IfcRelAssociatesMaterial)) {
    warnings.attempt([&] {
      of_associations_.emplace(association.id(), read_material(association[5].entity(), 0));
    });
  }
}

const Style* Styles::read_styled_item(Entity styled, Textures* textures, Diagnostics& warnings) {
  for (const Entity entity : styles_of(styled)) {
    // A material's curve style is for the outlines of its sections.
    if (entity.is(IfcCurveStyle) && !styled[0]) continue;
    const auto [entry, is_new] = styles_.try_emplace(entity.id());
    if (is_new) entry->second = read_style(entity, textures, warnings);
    if (entry->second.colour) return &entry->second;
  }
  return nullptr;
}

const Style* Styles::read_material(Entity material, int depth) {
  // The entry is made first, so that a cycle ends.
  const auto [entry, is_new] = of_materials_.emplace(material.id(), nullptr);
  const Style*& style = entry->second;
  const std::optional<Attribute> parts = is_new ? parts_of(material) : std::nullopt;
  if (!parts || depth == limits::nesting) return style;
  if (parts->value().is_reference()) return style = read_material(parts->entity(), depth + 1);
  double thickest = -infinity;
  for (const Attribute item : *parts) {
    const Entity part = item.entity();
    const Style* candidate = read_material(part, depth + 1);
    const double thickness = part.is(IfcMaterialLayer) ? part[1].number_or(0) : 0;
    if (candidate == nullptr || thickness <= thickest) continue;
    style = candidate;
    thickest = thickness;
  }
  return style;
}

const Style* Styles::of_item(Entity item) const { return find_in(of_items_, item); }

const Style* Styles::of_product(Entity product) const {
  if (const Style* direct = find_in(of_associations_, associations_.first(product))) return direct;
  const std::optional<Entity> type = types_.first(product);
  return type ? find_in(of_associations_, associations_.first(*type)) : nullptr;
}

}  // namespace ifcsdf::ifc

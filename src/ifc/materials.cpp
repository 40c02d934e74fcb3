#include "ifc/materials.h"

#include "base/tolerances.h"
#include "ifc/limits.h"
#include "scene/material_layers.h"
#include "solid/node.h"

namespace ifcsdf::ifc {
namespace {

/// A share of their thickness. A body that is within this of its layers is a flat stack of them.
constexpr double layer_fit_tolerance = 0.02;

}  // namespace

std::optional<Attribute> material_parts(Entity material) {
  if (material.is(IfcMaterialProfileSet) || material.is(IfcMaterialProfile) ||
      material.is(IfcMaterialConstituentSet) || material.is(IfcMaterialConstituent)) {
    return material[2];
  }
  return material.is(IfcMaterial) ? std::nullopt : std::optional{material[0]};
}

Materials::Materials(const Document& document, const Styles& styles, Diagnostics& warnings)
    : styles_{styles},
      associations_{document, IfcRelAssociatesMaterial, 4},
      types_{document, IfcRelDefinesByType, 4, 5} {
  if (!styles.has_styled_materials()) return;
  for (const Entity aspect : document.all(IfcShapeAspect)) {
    warnings.attempt([&] {
      for (const Attribute representation : aspect[0]) {
        for (const Attribute item : representation.entity(IfcRepresentation)[3]) {
          if (!styles.of(item.entity()))
            aspect_names_.emplace(item.entity().id(),
                                  *names_in_use_.insert(aspect[1].text()).first);
        }
      }
    });
  }
  for (const Entity association : document.all(IfcRelAssociatesMaterial)) {
    warnings.attempt([&] {
      if (Material material = read(association[5].entity()); material.style)
        of_associations_.emplace(association.id(), std::move(material));
    });
  }
}

Material Materials::read(Entity material) {
  Material result;
  result.style = main_style(material, 0);
  if (material.is(IfcMaterialConstituentSet)) {
    for (const Attribute part : material[2]) {
      const std::string name = part.entity()[0].text();
      const SharedStyle style = main_style(part.entity(), 0);
      if (style && !name.empty() && names_in_use_.contains(name))
        result.constituents.emplace(name, style);
    }
  } else if (material.is(IfcMaterialLayerSetUsage) && material[1]) {
    result.direction[material[1].is("AXIS1")   ? 0
                     : material[1].is("AXIS2") ? 1
                                               : 2] = material[2].is("NEGATIVE") ? -1 : 1;
    for (const Attribute part : material[0].entity(IfcMaterialLayerSet)[0]) {
      const double thickness = part.entity(IfcMaterialLayer)[1].length_or(0);
      if (thickness > 0) result.layers.push_back({main_style(part.entity(), 0), thickness});
    }
  }
  return result;
}

SharedStyle Materials::main_style(Entity material, int depth) {
  // The entry is made first, so that a cycle ends.
  const auto [entry, is_new] = main_styles_.emplace(material.id(), styles_.of(material));
  SharedStyle& style = entry->second;
  const std::optional<Attribute> parts = is_new ? material_parts(material) : std::nullopt;
  if (!parts || depth == limits::nesting) return style;
  if (parts->value().is_reference()) return style = main_style(parts->entity(), depth + 1);
  double thickest = -infinity;
  for (const Attribute item : *parts) {
    const Entity part = item.entity();
    const SharedStyle candidate = main_style(part, depth + 1);
    const double thickness = part.is(IfcMaterialLayer) ? part[1].number_or(0) : 0;
    if (!candidate || thickness <= thickest) continue;
    style = candidate;
    thickest = thickness;
  }
  return style;
}

const Material* Materials::of(Entity product) const {
  for (const std::optional<Entity>& object : {std::optional{product}, types_.first(product)}) {
    const std::optional<Entity> association = object ? associations_.first(*object) : std::nullopt;
    const auto found =
        association ? of_associations_.find(association->id()) : of_associations_.end();
    if (found != of_associations_.end()) return &found->second;
  }
  return nullptr;
}

SharedStyle Materials::style_by_aspect(Entity item, const Constituents& constituents) const {
  const auto name = aspect_names_.find(item.id());
  const auto found =
      name != aspect_names_.end() ? constituents.find(name->second) : constituents.end();
  return found != constituents.end() ? found->second : nullptr;
}

// Exporters disagree on where a usage's offset is measured from, so the layers are fitted to the
// body: they run along that axis of its box which is as thick as they are, and nearest to the
// usage's. That follows a sloping roof too.
void Material::add_layers(Element& element, const Solid& body, const Placement& placement) const {
  if (layers.size() < 2) return;
  MaterialLayers fitted{{}, {0, 0, 0}, placement.axes * direction, false};
  double total = 0;
  for (const Layer& layer : layers)
    fitted.layers.push_back({layer.style ? *layer.style : Style{}, total += layer.thickness});
  const OrientedBox bounds = SolidNode::of(body).bounds();
  double best_cosine = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double cosine = glm::dot(bounds.frame.axes[axis], direction);
    const double size = bounds.box.size()[axis];
    if (std::abs(size - total) > layer_fit_tolerance * total ||
        std::abs(cosine) <= std::max(best_cosine, tolerance::axis_tilt))
      continue;
    best_cosine = std::abs(cosine);
    fitted.direction = placement.axes * bounds.frame.axes[axis] * std::copysign(1.0, cosine);
    fitted.start = placement.to_world(bounds.frame.origin) - fitted.direction * (total / 2);
    fitted.is_flat = true;
  }
  element.layers = std::make_shared<const MaterialLayers>(std::move(fitted));
}

}  // namespace ifcsdf::ifc

#include "ifc/model/products.h"

#include "ifc/model/bodies.h"

namespace ifcsdf::ifc {

std::optional<Product> ProductReader::read(Entity product) {
  BuiltItem built;
  Representations found = read_representations(product, built.diagnostics);
  if (model_.options.curve_radius <= 0) found.curves.clear();
  if (found.body.empty() && found.curves.empty() && built.diagnostics.status() == Status::exact) {
    return {};
  }

  const Material* material = materials_.of(product);
  ItemCache& items = items_for(product, material);
  std::vector<Solid> solids = solids_of(found.body, items, built);
  if (solids.empty() && !found.fallback.empty()) {
    BuiltItem fallback;
    fallback.diagnostics.add(found.fallback[0], "it stands in for the body", Status::approximate);
    for (std::string& message : built.diagnostics.messages()) {
      fallback.diagnostics.add(std::move(message));
    }
    solids = solids_of(found.fallback, items, fallback);
    if (!solids.empty()) built = std::move(fallback);
  }
  for (Solid& tubes : solids_of(found.curves, items, built)) solids.push_back(std::move(tubes));
  // An annotation that is all text is no element.
  if (solids.empty() && found.body.empty() && built.diagnostics.status() == Status::exact) {
    return {};
  }

  Product result;
  Element& element = result.element;
  built.diagnostics.attempt([&] {
    const PlacementNode& frame = placements_.of(product);
    built.diagnostics.add(frame.diagnostics);
    if (solids.empty()) return;
    std::vector<Entity> ancestors{product};
    built.diagnostics.attempt([&] { ancestors = relationships_.ancestors(product); });
    element.solid = with_error_context(product, [&] {
      const Solid added = features(relationships_.projections(product), frame, built);
      const Solid cut = features(relationships_.openings(ancestors), frame, built);
      if (!added.empty()) solids.push_back(added);
      const Solid whole = Solid::union_of(solids);
      if (material != nullptr) material->add_layers(element, whole, frame.world);
      return (cut.empty() ? whole : whole - cut).placed(frame.world);
    });
    result.origin = frame.world.origin;
  });

  const step::Text id = product[0].value().text().value_or(step::Text{});
  const step::Text name = product[2].value().text().value_or(step::Text{});
  result.has_damaged_text = id.damaged || name.damaged;
  result.instances = built.instances;
  element.id = id.utf8;
  element.name = name.utf8;
  element.ifc_class = product.class_name();
  element.entity = product.id();
  if (const std::optional<Entity> storey = relationships_.storey(product)) {
    element.storey = (*storey)[2].value().text().value_or(step::Text{}).utf8;
  }
  if (material != nullptr) element.style = *material->style;
  element.status = element.solid.empty() ? Status::skipped : built.diagnostics.status();
  element.problems = built.diagnostics.messages();
  if (element.solid.empty() && element.problems.empty()) {
    element.problems.push_back(product.message("its body has no items"));
  }
  return result;
}

ItemCache& ProductReader::items_for(Entity product, const Material* material) {
  if (material == nullptr || material->constituents.empty()) return items_;
  const std::lock_guard lock{finding_items_};
  return items_by_constituents_
      .try_emplace(material->constituents, product.document(), model_, materials_,
                   material->constituents)
      .first->second;
}

std::vector<Solid> ProductReader::solids_of(std::span<const Entity> representations,
                                            ItemCache& items, BuiltItem& built) {
  std::vector<Solid> solids;
  for (const Entity representation : representations) {
    const BuiltItem& item = items.of(representation);
    built.diagnostics.add(item.diagnostics);
    built.instances += item.instances;
    if (!item.solid.empty()) solids.push_back(item.solid);
  }
  return solids;
}

Solid ProductReader::features(std::span<const Attribute> references, const PlacementNode& host,
                              BuiltItem& built) {
  std::vector<Solid> placed;
  for (const Attribute reference : references) {
    built.diagnostics.attempt([&] {
      const Entity feature = reference.entity(IfcProduct);
      for (const Solid& solid :
           solids_of(read_representations(feature, built.diagnostics).body, items_, built)) {
        const Placement frame = placements_.of(feature).in(host);
        placed.push_back(with_error_context(feature, [&] { return solid.placed(frame); }));
      }
    });
  }
  return Solid::union_of(placed);
}

}  // namespace ifcsdf::ifc

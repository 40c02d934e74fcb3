#include "ifc/model/products.h"

#include "ifc/model/bodies.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {

std::optional<Product> Products::read(Entity product) {
  Shape shape;
  Representations found = read_representations(product, shape.notes);
  if (shared_.options.curve_radius <= 0) found.curves.clear();
  if (found.body.empty() && found.curves.empty() && shape.notes.status() == Status::exact) {
    return {};
  }

  std::vector<Solid> solids = solids_of(found.body, shape);
  if (solids.empty() && !found.fallback.empty()) {
    Shape fallback;
    fallback.notes.add(found.fallback[0], "it stands in for the body", Status::approximate);
    for (std::string& message : shape.notes.messages()) fallback.notes.add(std::move(message));
    solids = solids_of(found.fallback, fallback);
    if (!solids.empty()) shape = std::move(fallback);
  }
  for (Solid& tubes : solids_of(found.curves, shape)) solids.push_back(std::move(tubes));
  // An annotation that is all text is no element.
  if (solids.empty() && found.body.empty() && shape.notes.status() == Status::exact) return {};

  Product result;
  Element& element = result.element;
  shape.notes.attempt([&] {
    const Frame& frame = placements_.of(product);
    if (solids.empty()) return;
    std::vector<Entity> lineage{product};
    shape.notes.attempt([&] { lineage = structure_.lineage(product); });
    element.solid = blaming(product, [&] {
      const Solid added = features(structure_.projections(product), frame, shape);
      const Solid cut = features(structure_.openings(lineage), frame, shape);
      if (!added.empty()) solids.push_back(added);
      const Solid whole = Solid::union_of(solids);
      return (cut.empty() ? whole : whole - cut).placed(frame.world);
    });
    result.origin = frame.world.origin;
  });

  const step::Text id = product[0].value().text().value_or(step::Text{});
  const step::Text name = product[2].value().text().value_or(step::Text{});
  result.has_damaged_text = id.damaged || name.damaged;
  result.instances = shape.instances;
  element.id = id.utf8;
  element.name = name.utf8;
  element.ifc_class = product.class_name();
  element.entity = product.id();
  if (const std::optional<Entity> storey = structure_.storey(product)) {
    element.storey = (*storey)[2].value().text().value_or(step::Text{}).utf8;
  }
  if (const Style* style = shared_.styles.of_product(product)) element.style = *style;
  element.status = element.solid.empty() ? Status::skipped : shape.notes.status();
  element.problems = shape.notes.messages();
  if (element.solid.empty() && element.problems.empty()) {
    element.problems.push_back(product.says("its body has no items"));
  }
  return result;
}

std::vector<Solid> Products::solids_of(std::span<const Entity> representations, Shape& shape) {
  std::vector<Solid> solids;
  for (const Entity representation : representations) {
    const Shape& part = shapes_.of(representation);
    shape.notes.add(part.notes);
    shape.instances += part.instances;
    if (!part.solid.empty()) solids.push_back(part.solid);
  }
  return solids;
}

Solid Products::features(std::span<const Attribute> references, const Frame& host, Shape& shape) {
  std::vector<Solid> placed;
  for (const Attribute reference : references) {
    shape.notes.attempt([&] {
      const Entity feature = reference.entity(IfcProduct);
      for (const Solid& solid : solids_of(read_representations(feature, shape.notes).body, shape)) {
        const Placement frame = placements_.of(feature).in(host);
        placed.push_back(blaming(feature, [&] { return solid.placed(frame); }));
      }
    });
  }
  return Solid::union_of(placed);
}

}  // namespace ifcsdf::ifc

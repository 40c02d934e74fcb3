#include "ifc/model/left_out.h"

#include <fmt/format.h>

#include "base/text.h"
#include "base/words.h"
#include "ifc/model/bodies.h"

namespace ifcsdf::ifc {
namespace {

using Counts = std::map<std::string, std::size_t>;

bool may_be_material(Entity product) {
  for (const Class type : {IfcSpace, IfcSpatialZone, IfcExternalSpatialElement, IfcVirtualElement,
                           IfcAnnotation, IfcGrid, IfcStructuralItem, IfcPort}) {
    if (product.is(type)) return false;
  }
  Diagnostics ignored;
  return !read_representations(product, ignored).body.empty();
}

std::string listed(const Counts& counts) {
  std::vector<std::string> items;
  for (const auto& [name, count] : counts) items.push_back(grouped(count) + " " + abridged(name));
  return joined(items, ", ");
}

}  // namespace

Counts count_left_out(std::span<const Entity> not_physical, std::span<const Entity> without_body,
                      Diagnostics& warnings) {
  Counts all;
  Counts bodies;
  Counts bodiless;
  for (const Entity product : not_physical) {
    // An opening or a projection lives on in its host.
    if (product.is(IfcFeatureElement)) continue;
    ++all[product.class_name()];
    if (may_be_material(product)) ++bodies[product.class_name()];
  }
  for (const Entity product : without_body) {
    if (!product[6]) continue;
    ++all[product.class_name()];
    if (!product.is(IfcAnnotation)) ++bodiless[product.class_name()];
  }
  if (!bodies.empty()) {
    warnings.add(fmt::format(
        "left out, since they are not physical elements: {}; include a class to load its bodies",
        listed(bodies)));
  }
  if (!bodiless.empty()) {
    warnings.add(
        fmt::format("left out, since none of their shapes is a Body: {}", listed(bodiless)));
  }
  return all;
}

}  // namespace ifcsdf::ifc

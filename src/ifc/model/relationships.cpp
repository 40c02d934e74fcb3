#include "ifc/model/relationships.h"

#include <fmt/format.h>

#include <algorithm>

#include "ifc/limits.h"

namespace ifcsdf::ifc {

Relationships::Relationships(const Document& document)
    : aggregates_{document, IfcRelAggregates, 5, 4},
      nests_{document, IfcRelNests, 5, 4},
      containers_{document, IfcRelContainedInSpatialStructure, 4, 5},
      voids_{document, IfcRelVoidsElement, 4},
      hosts_{document, IfcRelVoidsElement, 5, 4},
      fillings_{document, IfcRelFillsElement, 5, 4},
      projections_{document, IfcRelProjectsElement, 4} {}

std::vector<Entity> Relationships::ancestors(Entity product) const {
  std::vector<Entity> result{product};
  while (const std::optional<Entity> whole = aggregates_.first(result.back())) {
    if (std::ranges::find(result, *whole) != result.end()) {
      whole->fail("it is a part of itself, in a cycle of aggregates");
    }
    if (result.size() == limits::aggregate_nesting) {
      product.fail(fmt::format("it is past the limit of {} on the nesting of aggregates",
                               limits::aggregate_nesting));
    }
    if (!whole->is(IfcElement)) break;
    result.push_back(*whole);
  }
  return result;
}

std::vector<Attribute> Relationships::openings(std::span<const Entity> ancestors) const {
  std::vector<Attribute> result;
  for (const Entity host : ancestors) {
    for (const Entity relation : voids_.all(host)) result.push_back(relation[5]);
    // What fills an opening is not cut by the openings of the wall that it is part of.
    if (host.is(IfcDoor) || host.is(IfcWindow) || fillings_.first(host)) break;
  }
  return result;
}

std::vector<Attribute> Relationships::projections(Entity product) const {
  std::vector<Attribute> result;
  for (const Entity relation : projections_.all(product)) result.push_back(relation[5]);
  return result;
}

std::optional<Entity> Relationships::parent(Entity product) const {
  for (const InverseAttribute* inverse :
       {&containers_, &aggregates_, &nests_, &hosts_, &fillings_}) {
    if (const std::optional<Entity> whole = inverse->first(product)) return whole;
  }
  return {};
}

std::optional<Entity> Relationships::storey(Entity product) const {
  std::optional<Entity> whole = product;
  for (int depth = 0; whole && depth < limits::aggregate_nesting; ++depth) {
    if (whole->is(IfcBuildingStorey)) return whole;
    whole = parent(*whole);
  }
  return {};
}

}  // namespace ifcsdf::ifc

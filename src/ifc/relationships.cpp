#include "ifc/relationships.h"

#include <fmt/format.h>

#include <algorithm>

#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// What those ways lead to from a product, breadth first and each once.
template <class Takes>
std::vector<Entity> reached_from(Entity product, std::span<const InverseAttribute* const> ways,
                                 const Takes& takes) {
  std::vector<Entity> found;
  for (std::size_t i = 0; i <= found.size(); ++i) {
    for (const InverseAttribute* way : ways) {
      for (const Entity next : way->all(i == 0 ? product : found[i - 1])) {
        if (found.size() == limits::aggregate_nesting) return found;
        if (next != product && takes(next) && std::ranges::count(found, next) == 0)
          found.push_back(next);
      }
    }
  }
  return found;
}

std::optional<Entity> first_of(const std::vector<Entity>& entities) {
  return entities.empty() ? std::nullopt : std::optional{entities[0]};
}

}  // namespace

Relationships::Relationships(const Document& document)
    : aggregates_{document, IfcRelAggregates, 5, 4},
      nests_{document, IfcRelNests, 5, 4},
      containers_{document, IfcRelContainedInSpatialStructure, 4, 5},
      voids_{document, IfcRelVoidsElement, 4},
      hosts_{document, IfcRelVoidsElement, 5, 4},
      fillings_{document, IfcRelFillsElement, 5, 4},
      adhesions_{document, IfcRelAdheresToElement, 5, 4},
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
  for (const InverseAttribute* inverse : ways_up()) {
    if (const std::optional<Entity> whole = inverse->first(product)) return whole;
  }
  return {};
}

std::vector<Entity> Relationships::all_parents(Entity product) const {
  return reached_from(product, ways_up(), [](Entity) { return true; });
}

std::vector<Entity> Relationships::wholes(Entity product) const {
  return reached_from(product, std::array{&aggregates_},
                      [](Entity whole) { return whole.is(IfcElement) || whole.is(IfcProxy); });
}

std::vector<Entity> Relationships::above(Entity product, Class type) const {
  std::vector<Entity> found;
  std::optional<Entity> at = product;
  for (int depth = 0; at && depth < limits::aggregate_nesting; ++depth, at = parent(*at)) {
    if (at->is(type)) found.push_back(*at);
  }
  return found;
}

std::optional<Entity> Relationships::storey(Entity product) const {
  return first_of(above(product, IfcBuildingStorey));
}

std::optional<Entity> Relationships::building(Entity product) const {
  return first_of(above(product, IfcFacility));
}

std::optional<Entity> Relationships::container(Entity product) const {
  std::optional<Entity> at = product;
  for (int depth = 0; at && depth < limits::aggregate_nesting; ++depth, at = parent(*at)) {
    if (const std::optional<Entity> place = containers_.first(*at)) return place;
  }
  return {};
}

}  // namespace ifcsdf::ifc

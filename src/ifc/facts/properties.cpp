// The part of Facts that reads sets of properties and of quantities.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "ifc/facts/facts.h"

namespace ifcsdf::ifc {
namespace {

/// A range is given as text. A table, or a property that is made of others, has no one value, and
/// gives its record's number.
Values values_of_property(Entity property) {
  if (property.is(IfcPhysicalSimpleQuantity)) return values_in(property[3].value());
  if (property.is(IfcPropertySingleValue) || property.is(IfcPropertyEnumeratedValue) ||
      property.is(IfcPropertyListValue))
    return values_in(property[2].value());
  if (property.is(IfcPropertyBoundedValue)) {
    const auto bound = [&](int index) {
      const Values values = values_in(property[index].value());
      return values.empty() ? "any" : value_text(values[0]);
    };
    return {fmt::format("{} to {}", bound(3), bound(2))};
  }
  if (property.is(IfcPropertyReferenceValue)) return {};
  return {fmt::format("#{}", property.id())};
}

}  // namespace

std::vector<Property> Facts::properties_in(Entity set, const std::string& set_name,
                                           const PropertyQuery& query) const {
  std::vector<Property> found;
  std::set<std::string> names;
  const auto add = [&](const std::string& name, const auto& read) {
    if ((!query.takes || query.takes(set_name, name)) && names.insert(name).second)
      found.push_back({set_name, name, read()});
  };
  if (set.is(IfcPropertySet) || set.is(IfcElementQuantity)) {
    for (const Entity property : referred_to(set[set.is(IfcPropertySet) ? 4 : 5]))
      add(property[0].text(), [&] { return values_of_property(property); });
    return found;
  }
  // A set that the schema defines, such as IfcDoorLiningProperties, has attributes instead.
  const std::span<const std::string_view> attributes =
      attribute_names(set.type(), document_.version());
  for (int i = 4; i < std::ssize(attributes); ++i) {
    if (set[i]) add(std::string{attributes[i]}, [&] { return values_in(set[i].value()); });
  }
  return found;
}

std::vector<Property> Facts::properties(Entity product, const PropertyQuery& query) const {
  const std::optional<Entity> type = type_of(product);
  std::vector<Entity> own;
  for (const Entity relation : property_relations_.all(product))
    std::ranges::copy(sets_of_relations_.at(relation.id()), std::back_inserter(own));
  std::vector<Property> found;
  std::map<std::pair<std::string, std::string>, std::size_t> places;
  for (const std::vector<Entity>& sets :
       {type ? referred_to((*type)[5]) : std::vector<Entity>{}, own}) {
    std::set<std::string> names;
    for (const Entity set : sets) {
      const std::string name = set[2].text();
      if (query.takes_set && !query.takes_set(name)) continue;
      if (query.first_set_only && !names.insert(name).second) continue;
      for (Property& property : properties_in(set, name, query)) {
        if (property.values.empty() && !query.takes_unset) continue;
        const auto [place, is_new] = places.try_emplace({name, property.name}, found.size());
        if (!is_new && property.values.empty()) continue;
        (is_new ? found.emplace_back() : found[place->second]) = std::move(property);
      }
    }
  }
  return found;
}

}  // namespace ifcsdf::ifc

#include "ifc/facts/facts.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "ifc/limits.h"
#include "ifc/materials.h"

namespace ifcsdf::ifc {
namespace {

KeyValue plain_value(step::Value typed) {
  const step::Value value = typed.untyped();
  if (const std::optional<step::Text> text = value.text()) return text->utf8;
  if (const std::optional<double> number = value.number()) {
    const std::string type = upper_case(typed.type());
    const bool counts = type.ends_with("INTEGER") || type == "IFCCOUNTMEASURE";
    if (counts && std::abs(*number) < 0x1p53 && *number == std::floor(*number))
      return static_cast<std::int64_t>(*number);
    return *number;
  }
  if (const std::optional<std::uint64_t> id = value.reference()) return fmt::format("#{}", *id);
  const std::string word = upper_case(value.enumeration());
  if (word.empty()) return {};
  if (word == "T" || word == "F") return word == "T";
  return word == "U" ? "UNKNOWN" : word;
}

bool is_word(const Values& values, const char* word) { return values == Values{std::string{word}}; }

/// The IfcClassification that a reference leads to.
std::optional<Entity> system_of(Entity reference) {
  std::optional<Entity> at = reference;
  for (int depth = 0; at && !at->is(IfcClassification); ++depth)
    at = depth < limits::nesting ? (*at)[3].find() : std::nullopt;
  return at;
}

}  // namespace

Values values_in(step::Value value) {
  Values values;
  const auto add = [&](step::Value item) {
    if (KeyValue plain = plain_value(item); plain != KeyValue{}) values.push_back(std::move(plain));
  };
  if (!value.untyped().is_list()) {
    add(value);
    return values;
  }
  for (step::Value item = value.untyped().first(); !item.at_end(); item = item.next()) add(item);
  return values;
}

Values attribute_values(Entity entity, std::string_view name) {
  std::span<const std::string_view> names =
      attribute_names(entity.type(), entity.document().version());
  // A draft's class may be in a later version, or in none.
  if (names.empty()) names = attribute_names(entity.type(), Version::ifc4x3);
  if (names.empty()) names = attribute_names(IfcObject, Version::ifc4x3);
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) return {};
  return values_in(entity[static_cast<int>(found - names.begin())].value());
}

Values classification_names(Entity reference) {
  if (reference.is(IfcClassification)) return values_in(reference[3].value());
  Values names = values_in(reference[2].value());
  std::ranges::copy(values_in(reference[1].value()), std::back_inserter(names));
  return names;
}

Facts::Facts(const Document& document)
    : document_{document},
      relationships_{document},
      types_{document, IfcRelDefinesByType, 4, 5},
      materials_{document, IfcRelAssociatesMaterial, 4, 5},
      classifications_{document, IfcRelAssociatesClassification, 4, 5},
      groups_{document, IfcRelAssignsToGroup, 4, 6},
      property_relations_{document, IfcRelDefinesByProperties, 4} {
  for (const Entity relation : document.all(IfcRelDefinesByProperties))
    sets_of_relations_[relation.id()] = referred_to(relation[5]);
  for (const Class type : {IfcRelDefinesByType, IfcRelAssociates, IfcRelAssignsToGroup}) {
    for (const Entity relation : document.all(type))
      static_cast<void>(referred_to(relation[type == IfcRelAssignsToGroup ? 6 : 5]));
  }
  for (const Class type : {IfcRelAggregates, IfcRelNests, IfcRelVoidsElement, IfcRelFillsElement,
                           IfcRelContainedInSpatialStructure}) {
    for (const Entity relation : document.all(type)) {
      const Attribute parent = relation[type == IfcRelContainedInSpatialStructure ? 5 : 4];
      if (const std::optional<std::uint64_t> id = parent.value().reference())
        with_children_.insert(*id);
    }
  }
}

std::vector<Entity> Facts::referred_to(Attribute attribute) const {
  std::vector<Entity> entities;
  const auto add = [&](Attribute item) {
    if (!item.value().is_reference()) return;
    try {
      entities.push_back(item.entity());
    } catch (const EntityError& error) {
      const std::lock_guard lock{noting_damage_};
      if (damage_.empty()) damage_ = std::string{error.what()} + ", so some values may be missing";
    }
  };
  add(attribute);
  if (attribute.value().untyped().is_list()) {
    for (const Attribute item : attribute) add(item);
  }
  return entities;
}

std::string Facts::damage() const {
  const std::lock_guard lock{noting_damage_};
  return damage_;
}

Values Facts::attribute(Entity product, std::string_view name) const {
  return name == "PredefinedType" ? predefined_type(product) : attribute_values(product, name);
}

Values Facts::predefined_type(Entity product) const {
  const auto stated_by = [](Entity object, std::string_view free_text) {
    const Values stated = attribute_values(object, "PredefinedType");
    return stated.empty() || is_word(stated, "USERDEFINED") ? attribute_values(object, free_text)
                                                            : stated;
  };
  if (const std::optional<Entity> type = type_of(product)) {
    Values stated = stated_by(*type, "ElementType");
    if (!stated.empty() && !is_word(stated, "NOTDEFINED") && !is_word(stated, "")) return stated;
  }
  return stated_by(product, "ObjectType");
}

std::vector<Entity> Facts::materials(Entity product) const {
  std::optional<Entity> whole = materials_.first(product);
  if (const std::optional<Entity> type = type_of(product); type && !whole)
    whole = materials_.first(*type);
  if (!whole) return {};
  std::vector<Entity> found;
  std::unordered_set<std::uint64_t> met{whole->id()};
  std::vector<Entity> queue{*whole};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const std::optional<Attribute> parts = material_parts(queue[i]);
    if (!parts) found.push_back(queue[i]);
    for (const Entity part : parts ? referred_to(*parts) : std::vector<Entity>{}) {
      if (met.insert(part.id()).second) queue.push_back(part);
    }
  }
  return found;
}

std::vector<Entity> Facts::classifications(Entity product) const {
  const std::vector<Entity> own = classifications_.all(product);
  std::vector<Entity> all = own;
  const std::optional<Entity> type = type_of(product);
  for (const Entity inherited : type ? classifications_.all(*type) : std::vector<Entity>{}) {
    if (std::ranges::count(own, system_of(inherited), system_of) == 0) all.push_back(inherited);
  }
  return all;
}

std::vector<Entity> Facts::locations(Entity product) const {
  std::optional<Entity> place = relationships_.container(product);
  if (!place) place = relationships_.aggregate(product);
  std::vector<Entity> places;
  for (; place && !place->is(IfcProject) && places.size() < limits::aggregate_nesting;
       place = relationships_.aggregate(*place))
    places.push_back(*place);
  return places;
}

std::vector<Entity> Facts::parents(Entity product) const {
  std::vector<Entity> found = relationships_.all_parents(product);
  if (with_children_.contains(product.id())) found.push_back(product);
  return found;
}

// What a layer holds leads up to products through items, representations and shapes.
std::unordered_set<std::uint64_t> Facts::on_layer(std::string_view name) const {
  std::vector<Entity> stack;
  for (const Entity layer : document_.all(IfcPresentationLayerAssignment)) {
    if (equal_ignoring_case(layer[0].text(), name))
      std::ranges::copy(referred_to(layer[2]), std::back_inserter(stack));
  }
  const InverseAttribute users[] = {{document_, IfcRepresentation, 3},
                                    {document_, IfcRepresentationMap, 1},
                                    {document_, IfcMappedItem, 0},
                                    {document_, IfcProductRepresentation, 2},
                                    {document_, IfcProduct, 6}};
  std::unordered_set<std::uint64_t> found;
  while (!stack.empty()) {
    const Entity entity = stack.back();
    stack.pop_back();
    if (!found.insert(entity.id()).second) continue;
    for (const InverseAttribute& inverse : users)
      std::ranges::copy(inverse.all(entity), std::back_inserter(stack));
  }
  return found;
}

}  // namespace ifcsdf::ifc

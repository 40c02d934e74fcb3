#include "ifc/model/map_conversion.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/length_units.h"
#include "base/text.h"
#include "base/words.h"
#include "ifc/axes.h"
#include "ifc/units.h"

namespace ifcsdf::ifc {
namespace {

/// The operation of the 3D context, if there are several.
std::optional<Entity> find_operation(const Document& document) {
  const std::vector<Entity> operations = document.all(IfcCoordinateOperation);
  for (const Entity operation : operations) {
    const std::optional<Entity> source = operation[0].find();
    if (source && (*source)[2].value().number() == 3.0) return operation;
  }
  return operations.empty() ? std::nullopt : std::optional{operations[0]};
}

/// Revit has written a map's unit as 'METER' with the size of a foot.
double map_unit_size(Entity unit, Diagnostics& warnings) {
  const double size = unit_size(unit);
  if (!unit.is(IfcConversionBasedUnit) || size == 1 || length_unit_named(unit[2].text()) != 1.0) {
    return size;
  }
  warnings.add(unit,
               fmt::format("it is called a metre but measures {:g} m; the name is believed", size));
  return 1;
}

MapConversion read_operation(Entity operation, Diagnostics& warnings) {
  if (operation[2].is("IFCPLANEANGLEMEASURE")) {
    operation.fail("latitude and longitude are not supported");
  }
  MapConversion conversion{operation};
  const std::optional<Entity> crs = operation[1].find();
  if (crs && crs->is(IfcProjectedCRS) && (*crs)[6]) {
    conversion.map_unit = map_unit_size((*crs)[6].entity(IfcNamedUnit), warnings);
  }
  conversion.offset = {operation[2].number(), operation[3].number(), operation[4].number_or(0)};
  if (!operation.is(IfcMapConversion)) return conversion;

  conversion.x_axis = {operation[5].number_or(1), operation[6].number_or(0)};
  const double scale = operation[7].number_or(1);
  if (operation.is(IfcMapConversionScaled)) {
    conversion.scale = glm::dvec3{scale};
    conversion.factors = {operation[8].number_or(1), operation[9].number_or(1),
                          operation[10].number_or(1)};
  } else {
    // The first IFC4X3 schemas go on with ScaleY and ScaleZ.
    conversion.scale =
        glm::dvec3{scale, operation[8].number_or(scale), operation[9].number_or(scale)};
  }
  return conversion;
}

/// Of the sets with this name, in any letter case and with or without the "e" of "ePSet", that of
/// the project, or else of a site, or else the first.
std::optional<Entity> find_property_set(const Document& document, std::string_view name,
                                        Diagnostics& warnings) {
  std::vector<Entity> sets = document.all(IfcPropertySet);
  std::erase_if(sets, [&](Entity set) {
    const std::string text = set[2].text();
    return !equal_ignoring_case(stripped(text), name) &&
           !equal_ignoring_case(stripped(text), name.substr(1));
  });
  if (sets.size() < 2) return sets.empty() ? std::nullopt : std::optional{sets[0]};
  const auto set_of = [&](Class owner) -> std::optional<Entity> {
    for (const Entity relation : document.all(IfcRelDefinesByProperties)) {
      const std::optional<Entity> set = relation[5].find();
      if (!set || !relation[4].value().is_list() ||
          !std::ranges::binary_search(sets, set->id(), {}, &Entity::id)) {
        continue;
      }
      for (const Attribute item : relation[4]) {
        if (const auto object = item.find(); object && object->is(owner)) return set;
      }
    }
    return {};
  };
  if (const std::optional<Entity> set = set_of(IfcProject)) return set;
  const Entity set = set_of(IfcSite).value_or(sets[0]);
  warnings.add(set, fmt::format("of {} sets called {}, only this is used", sets.size(), name));
  return set;
}

/// The IfcPropertySingleValue with this name, in any letter case.
std::optional<Entity> find_property(Entity set, std::string_view name) {
  for (const Attribute item : set[4]) {
    const Entity property = item.entity();
    if (property.is(IfcPropertySingleValue) &&
        equal_ignoring_case(stripped(property[0].text()), name)) {
      return property;
    }
  }
  return {};
}

/// A property's number, which may be written as text.
std::optional<double> property_number(Entity set, std::string_view name) {
  const std::optional<Entity> property = find_property(set, name);
  if (!property || !(*property)[2]) return {};
  const std::string text = (*property)[2].text();
  if (text.find_first_of(",)") == std::string::npos) {
    const std::string list = '(' + text + ");";
    if (const std::optional<double> number = step::Value{list}.first().number()) return number;
  }
  return (*property)[2].number();
}

/// The unit that a property has for itself, in place of the project's.
std::optional<double> property_unit(Entity set, std::string_view name) {
  const std::optional<Entity> property = find_property(set, name);
  if (!property || !(*property)[3]) return {};
  return unit_size((*property)[3].entity(IfcNamedUnit));
}

std::optional<double> named_map_unit(const Document& document, Diagnostics& warnings) {
  const std::optional<Entity> crs = find_property_set(document, "ePSet_ProjectedCRS", warnings);
  const std::optional<Entity> property = crs ? find_property(*crs, "MapUnit") : std::nullopt;
  if (!crs || !property) return {};
  if (const std::optional<double> unit = property_unit(*crs, "MapUnit")) return unit;
  const std::string name = (*property)[2].text();
  const std::optional<double> unit = length_unit_named(name);
  if (!unit && !name.empty()) {
    warnings.add(*property, fmt::format("{} is no known unit, and is not used", excerpt(name)));
  }
  return unit;
}

/// As in buildingSMART's User Guide for Geo-referencing in IFC.
MapConversion read_property_set(Entity set, Diagnostics& warnings) {
  MapConversion conversion{set, named_map_unit(set.document(), warnings)};
  if (!conversion.map_unit) conversion.map_unit = property_unit(set, "Eastings");
  int axis = 0;
  for (const char* name : {"Eastings", "Northings", "OrthogonalHeight"}) {
    const std::optional<double> value = property_number(set, name);
    if (!value && axis < 2) set.fail(fmt::format("it has no {}", name));
    const std::optional<double> unit = property_unit(set, name);
    conversion.offset[axis++] =
        value.value_or(0) * (unit && conversion.map_unit ? *unit / *conversion.map_unit : 1);
  }
  conversion.x_axis = {property_number(set, "XAxisAbscissa").value_or(1),
                       property_number(set, "XAxisOrdinate").value_or(0)};
  const double scale = property_number(set, "Scale").value_or(1);
  conversion.scale = glm::dvec3{scale, property_number(set, "ScaleY").value_or(scale),
                                property_number(set, "ScaleZ").value_or(scale)};
  conversion.factors = {property_number(set, "FactorX").value_or(1),
                        property_number(set, "FactorY").value_or(1),
                        property_number(set, "FactorZ").value_or(1)};
  return conversion;
}

/// That of the context that the conversion names, or else of the first context in three dimensions.
Placement read_world_coordinate_system(Entity conversion) {
  std::vector<Entity> contexts = conversion.document().all(IfcGeometricRepresentationContext);
  std::stable_partition(contexts.begin(), contexts.end(),
                        [](Entity context) { return context[2].value().number() == 3.0; });
  std::optional<Entity> source = conversion[0].find();
  if (source && source->is(IfcGeometricRepresentationSubContext)) source = (*source)[6].find();
  if (source && source->is(IfcGeometricRepresentationContext))
    contexts.insert(contexts.begin(), *source);
  for (const Entity context : contexts) {
    if (context[4].value().is_reference()) return read_axes(context[4]);
  }
  return {};
}

void warn_of_other_operations(const MapConversion& used, Diagnostics& warnings) {
  for (const Entity operation : used.source.document().all(IfcCoordinateOperation)) {
    Diagnostics unused;
    unused.attempt([&] {
      const MapConversion other = read_operation(operation, unused);
      if (other.offset == used.offset && other.x_axis == used.x_axis && other.scale == used.scale)
        return;
      warnings.add(operation, fmt::format("it differs from #{}, which is used", used.source.id()));
    });
  }
}

}  // namespace

std::optional<MapConversion> read_map_conversion(const Document& document, Diagnostics& warnings) {
  std::optional<MapConversion> conversion;
  if (const std::optional<Entity> operation = find_operation(document)) {
    conversion = read_operation(*operation, warnings);
    warn_of_other_operations(*conversion, warnings);
  } else if (const auto set = find_property_set(document, "ePSet_MapConversion", warnings)) {
    conversion = read_property_set(*set, warnings);
  }
  if (conversion) conversion->reference = read_world_coordinate_system(conversion->source);
  return conversion;
}

}  // namespace ifcsdf::ifc

#include "ifc/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/length_units.h"
#include "base/tolerances.h"
#include "base/words.h"
#include "ifc/context.h"
#include "ifc/limits.h"
#include "ifcsdf/circle.h"

namespace ifcsdf::ifc {
namespace {

/// A share of a unit's size. Sizes that are this near are the same, written with as few as four
/// digits.
constexpr double rounded_unit_tolerance = 1e-3;

double prefix_size(Attribute prefix) {
  constexpr std::pair<std::string_view, double> sizes[] = {
      {"EXA", 1e18},  {"PETA", 1e15},  {"TERA", 1e12},   {"GIGA", 1e9},
      {"MEGA", 1e6},  {"KILO", 1e3},   {"HECTO", 1e2},   {"DECA", 1e1},
      {"DECI", 1e-1}, {"CENTI", 1e-2}, {"MILLI", 1e-3},  {"MICRO", 1e-6},
      {"NANO", 1e-9}, {"PICO", 1e-12}, {"FEMTO", 1e-15}, {"ATTO", 1e-18}};
  if (!prefix) return 1;
  for (const auto& [name, size] : sizes) {
    if (prefix.is(name)) return size;
  }
  prefix.fail("is no SI prefix");
}

std::optional<Entity> unit_assignment(const Document& document, std::optional<Entity> of) {
  if (of && (*of)[8]) return (*of)[8].entity(IfcUnitAssignment);
  for (const Entity project : document.all(IfcProject)) {
    if (project[8]) return project[8].entity(IfcUnitAssignment);
  }
  const std::vector<Entity> assignments = document.all(IfcUnitAssignment);
  return assignments.empty() ? std::nullopt : std::optional{assignments[0]};
}

/// A file should give one unit of each kind.
void take_first(std::optional<double>& size, Entity unit, Diagnostics& warnings) {
  if (!size) {
    size = unit_size(unit);
    const std::optional<double> named =
        unit.is(IfcConversionBasedUnit) ? length_unit_named(unit[2].text()) : std::nullopt;
    if (named && std::abs(*size / *named - 1) > rounded_unit_tolerance) {
      warnings.add(unit, fmt::format("it is called {} but measures {:g} m; the measure is used",
                                     excerpt(unit[2].text()), *size));
    }
    return;
  }
  warnings.attempt([&] {
    if (std::abs(unit_size(unit) / *size - 1) > rounded_unit_tolerance)
      warnings.add(unit, "it contradicts an earlier unit of its kind, and is not used");
  });
}

}  // namespace

double unit_size(Entity unit) {
  double size = 1;
  Entity inner = unit;
  for (int depth = 0; inner.is(IfcConversionBasedUnit); ++depth) {
    ItemContext::check_nesting(unit, depth);
    const Entity factor = inner[3].entity(IfcMeasureWithUnit);
    size *= factor[0].number();
    inner = factor[1].entity(IfcNamedUnit);
  }
  if (!inner.is(IfcSIUnit)) inner.fail("it has no size in SI units");
  size *= prefix_size(inner[2]);
  if (!(size >= limits::min_unit && size <= limits::max_unit)) {
    unit.fail("its size is zero, or outside the limits of 1e-18 and 1e18");
  }
  return size;
}

Units read_units(const Document& document, Diagnostics& warnings, std::optional<Entity> project) {
  std::optional<double> length;
  std::optional<double> angle;
  if (const std::optional<Entity> assignment = unit_assignment(document, project)) {
    for (const Attribute item : (*assignment)[0]) {
      std::optional<Entity> unit;
      warnings.attempt([&] { unit = item.entity(); });
      if (!unit || !unit->is(IfcNamedUnit)) continue;
      if ((*unit)[1].is("LENGTHUNIT")) take_first(length, *unit, warnings);
      if ((*unit)[1].is("PLANEANGLEUNIT")) take_first(angle, *unit, warnings);
    }
  }
  if (!length) warnings.add("the file gives no length unit: its lengths are read as metres");
  // Exporters round the degree to as few as four digits, which would leave a full turn open.
  if (angle && std::abs(*angle / degree - 1) < rounded_unit_tolerance) angle = degree;
  return {length.value_or(1), angle.value_or(1)};
}

double read_precision(const Document& document) {
  for (const Entity context : document.all(IfcGeometricRepresentationContext)) {
    const std::optional<double> precision = context[3].value().number();
    if (precision && *precision > 0 && context[2].value().number() == 3.0) {
      return std::clamp(*precision * document.units.length, tolerance::min_precision,
                        tolerance::max_precision);
    }
  }
  return default_precision;
}

}  // namespace ifcsdf::ifc

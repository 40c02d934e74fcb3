#include "ifc/model/georeference.h"

#include <fmt/format.h>

#include <cmath>

#include "ifc/limits.h"
#include "ifc/units.h"

namespace ifcsdf::ifc {
namespace {

/// In metres. Map coordinates lie between 100 km and the Earth's circumference from their origin.
constexpr double min_map_offset = 1e5;
constexpr double max_map_offset = 4e7;

/// Projections and heights change lengths by far less than a tenth; units change them by more.
bool is_near_one(double scale) { return std::abs(scale - 1) < 0.1; }

/// The operation of the 3D context, if there are several.
std::optional<Entity> find_operation(const Document& document) {
  const std::vector<Entity> operations = document.all(IfcCoordinateOperation);
  for (const Entity operation : operations) {
    const std::optional<Entity> source = operation[0].find();
    if (source && (*source)[2].value().number() == 3.0) return operation;
  }
  return operations.empty() ? std::nullopt : std::optional{operations[0]};
}

double read_map_unit(Entity operation, double scale, Diagnostics& warnings) {
  const double length_unit = operation.document().units.length;
  const std::optional<Entity> crs = operation[1].find();
  if (crs && crs->is(IfcProjectedCRS) && (*crs)[6]) {
    return unit_size((*crs)[6].entity(IfcNamedUnit));
  }
  if (is_near_one(scale / length_unit)) return 1;
  // The project's unit is the default, but no map is in millimetres with so few digits.
  const double offset = std::hypot(operation[2].number(), operation[3].number());
  if (length_unit > 0.1 || offset < min_map_offset || offset > max_map_offset) return length_unit;
  warnings.add(operation, "the map has no unit, and its offsets are read as metres");
  return 1;
}

/// The scale from project metres to map metres.
double true_scale(Entity operation, double scale, double map_unit, Diagnostics& warnings) {
  const double units = operation.document().units.length / map_unit;
  if (is_near_one(scale / units)) return scale / units;
  if (is_near_one(scale) || is_near_one(scale * units)) {
    warnings.add(operation,
                 fmt::format("its scale of {:g} should be about {:g} to change the project's "
                             "unit into the map's; the units are converted once",
                             scale, units));
    return is_near_one(scale) ? scale : scale * units;
  }
  if (!(scale > limits::min_scale && scale < limits::max_scale)) {
    operation.fail("its scale is not within the limits of 1e-9 and 1e9");
  }
  warnings.add(operation, fmt::format("it makes the model {:g} times as large", scale / units));
  return scale / units;
}

void read_operation(Entity operation, glm::dvec3 typical, Model& model, Diagnostics& warnings) {
  if (operation[2].is("IFCPLANEANGLEMEASURE")) {
    operation.fail("latitude and longitude are not supported");
  }
  const bool converts = operation.is(IfcMapConversion);
  const double written_scale = operation[7].number_or(1);
  const double map_unit = read_map_unit(operation, written_scale, warnings);
  const glm::dvec3 offset = map_unit * glm::dvec3{operation[2].number(), operation[3].number(),
                                                  operation[4].number_or(0)};
  glm::dvec3 scale{converts ? true_scale(operation, written_scale, map_unit, warnings) : 1};
  scale *=
      glm::dvec3{operation[8].number_or(1), operation[9].number_or(1), operation[10].number_or(1)};
  if (!(glm::length(offset) < limits::length) || !std::isnormal(scale.x * scale.y * scale.z)) {
    operation.fail("its offset is past the limit of 1e12 m, or a factor is zero or not finite");
  }
  const double angle = std::atan2(operation[6].number_or(0), operation[5].number_or(1));
  const glm::dvec3 x{std::cos(angle), std::sin(angle), 0};

  model.map_unit = map_unit;
  const double far = glm::length(glm::dvec2{offset});
  if (far > min_map_offset && glm::distance(glm::dvec2{typical}, glm::dvec2{offset}) < 0.05 * far) {
    warnings.add(operation, "the placements already hold its offset, so it is not applied again");
    model.to_map = glm::dmat4{1};
    return;
  }
  model.to_map = glm::dmat4{glm::dvec4{x * scale.x, 0}, glm::dvec4{-x.y, x.x, 0, 0} * scale.y,
                            glm::dvec4{0, 0, scale.z, 0}, glm::dvec4{offset, 1}};
}

}  // namespace

void read_georeference(const Document& document, glm::dvec3 typical, Model& model,
                       Diagnostics& warnings) {
  if (const std::optional<Entity> operation = find_operation(document)) {
    warnings.attempt([&] { read_operation(*operation, typical, model, warnings); });
  }
}

}  // namespace ifcsdf::ifc

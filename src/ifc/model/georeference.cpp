#include "ifc/model/georeference.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "base/length_units.h"
#include "geometry/affine.h"
#include "ifc/limits.h"
#include "ifc/model/map_conversion.h"

namespace ifcsdf::ifc {
namespace {

/// In metres. Map coordinates lie between 100 km and the Earth's circumference from their origin.
constexpr double min_map_offset = 1e5;
constexpr double max_map_offset = 4e7;

/// In metres. Some grids write the number of their zone, up to 64, in front of the millions.
constexpr double max_easting = 7e7;

/// Projections and heights change lengths by far less than a tenth; units change them by more.
bool is_near_one(double scale) { return std::abs(scale - 1) < 0.1; }

/// Either number may be the easting, since some grids call their northing x.
bool is_on_earth(glm::dvec3 offset) {
  return std::abs(offset.x) < max_easting && std::abs(offset.y) < max_easting;
}

/// For a map that states none.
double implied_map_unit(const MapConversion& conversion, Diagnostics& warnings) {
  const double length_unit = conversion.source.document().units.length;
  const double scale = conversion.scale.value_or(glm::dvec3{1}).x;
  for (const double whole : {scale, scale * conversion.factors.x}) {
    const double unit = length_unit / whole;
    if (is_near_one(unit)) return 1;
    if (!is_near_one(whole) && is_near_one(unit / international_foot)) {
      return unit > std::midpoint(international_foot, us_survey_foot) ? us_survey_foot
                                                                      : international_foot;
    }
  }
  // The project's unit is the default, but no map is in millimetres with so few digits.
  const double offset = std::hypot(conversion.offset.x, conversion.offset.y);
  if (length_unit > 0.1 || offset < min_map_offset || offset > max_map_offset) return length_unit;
  warnings.add(conversion.source, "the map has no unit, and its offsets are read as metres");
  return 1;
}

/// In metres. Some exporters write it in the project's unit, whatever the map's.
glm::dvec3 true_offset(const MapConversion& conversion, double map_unit, Diagnostics& warnings) {
  const glm::dvec3 as_stated = conversion.offset * map_unit;
  const glm::dvec3 as_project = conversion.offset * conversion.source.document().units.length;
  if (is_on_earth(as_stated) || !is_on_earth(as_project)) return as_stated;
  warnings.add(conversion.source,
               "its offsets are on no map in the map's unit, so they are read in the project's");
  return as_project;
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

glm::dvec3 true_scales(const MapConversion& conversion, double map_unit, Diagnostics& warnings) {
  if (!conversion.scale) return glm::dvec3{1};
  const double units = conversion.source.document().units.length / map_unit;
  glm::dvec3 scales{1};
  for (int axis = 0; axis < 3; ++axis) {
    double scale = (*conversion.scale)[axis];
    double factor = conversion.factors[axis];
    // The change of unit may stand in the factor, instead of the scale or as well.
    if (!is_near_one(factor) && is_near_one(factor / units)) {
      factor /= units;
      if (is_near_one(scale)) scale *= units;
    }
    scales[axis] = factor * true_scale(conversion.source, scale, map_unit, warnings);
  }
  return scales;
}

void place_on_map(const MapConversion& conversion, glm::dvec3 typical, Model& model,
                  Diagnostics& warnings) {
  const Entity operation = conversion.source;
  const double map_unit =
      conversion.map_unit ? *conversion.map_unit : implied_map_unit(conversion, warnings);
  const glm::dvec3 offset = true_offset(conversion, map_unit, warnings);
  const glm::dvec3 scale = true_scales(conversion, map_unit, warnings);
  if (!(glm::length(offset) < limits::length) || !std::isnormal(scale.x * scale.y * scale.z)) {
    operation.fail("its offset is past the limit of 1e12 m, or a factor is zero or not finite");
  }
  const double angle = std::atan2(conversion.x_axis.y, conversion.x_axis.x);
  const glm::dvec3 x{std::cos(angle), std::sin(angle), 0};

  model.map_unit = map_unit;
  const auto repeats_offset = [&](glm::dvec3 place) {
    const double far = glm::length(glm::dvec2{offset});
    return far > min_map_offset &&
           glm::distance(glm::dvec2{place}, glm::dvec2{offset}) < 0.05 * far;
  };
  Placement reference = conversion.reference;
  if (repeats_offset(reference.origin) && !repeats_offset(typical)) {
    warnings.add(operation, "the WorldCoordinateSystem repeats its offset, and is not used");
    reference = {};
  }
  if (repeats_offset(reference.to_local(typical))) {
    warnings.add(operation, "the placements already hold its offset, so it is not applied again");
    model.to_map = inverse(reference).matrix();
    return;
  }
  model.to_map = glm::dmat4{glm::dvec4{x * scale.x, 0}, glm::dvec4{-x.y, x.x, 0, 0} * scale.y,
                            glm::dvec4{0, 0, scale.z, 0}, glm::dvec4{offset, 1}} *
                 inverse(reference).matrix();
}

}  // namespace

void read_georeference(const Document& document, glm::dvec3 typical, Model& model,
                       Diagnostics& warnings) {
  warnings.attempt([&] {
    if (const std::optional<MapConversion> conversion = read_map_conversion(document, warnings)) {
      place_on_map(*conversion, typical, model, warnings);
    }
  });
}

}  // namespace ifcsdf::ifc

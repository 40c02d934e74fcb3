#include "job/frame.h"

#include <fmt/format.h>

#include <glm/matrix.hpp>

#include "base/maths.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"
#include "points/text/transform_file.h"

namespace ifcsdf::job {
namespace {

// Rules of thumb, which only choose the wording of a warning.

/// Points within this share of the model's diagonal from its box may be of it.
constexpr double nearby_share = 0.1;

/// A scan is of the model's size if it is no more than so many times larger or smaller.
constexpr double size_factor = 5;

/// Fewer points than this may well lie close together, so their extent says nothing of their unit.
constexpr std::size_t min_points_for_extent = 100;

/// In metres. No site is so large, so one of two things this far apart is in map coordinates.
constexpr double map_distance = 1e4;

glm::dmat4 scaling(double factor) { return glm::dmat4{glm::dmat3{factor}}; }

double diagonal(const Box& box) { return glm::length(box.size()); }

Box transformed(const Box& box, const glm::dmat4& matrix) {
  return Affine{glm::dmat3{matrix}, glm::dvec3{matrix[3]}}(box);
}

std::string describe(const Box& box) {
  return fmt::format("{:.2f} m across at ({:.1f}, {:.1f}, {:.1f})", diagonal(box), box.centre().x,
                     box.centre().y, box.centre().z);
}

}  // namespace

glm::dmat4 to_model(const FileOptions& options, const Model& model,
                    const points::StatedUnits& stated) {
  if (options.unit && !(*options.unit > 0 && *options.unit < infinity)) {
    throw Error{"unit must be finite and positive"};
  }
  points::check_transform(options.transform);
  const bool on_map = options.frame == CoordinateFrame::map;
  const double across =
      options.unit.value_or(stated.horizontal.value_or(on_map ? model.map_unit : 1));
  const double up = options.unit.value_or(stated.vertical.value_or(across));
  glm::dmat4 units = scaling(across);
  units[2][2] = up;
  const glm::dmat4 to_metres = options.transform * units;
  if (!on_map) return to_metres;
  if (!model.to_map) {
    throw Error{
        "the model has no IfcMapConversion, so map coordinates cannot be placed: give a "
        "matrix with --transform"};
  }
  return glm::inverse(*model.to_map) * to_metres;
}

std::string diagnose_mismatch(std::span<const glm::dvec3> points, const FileOptions& options,
                              const points::StatedUnits& stated, const Model& model) {
  Box cloud;
  for (const glm::dvec3& point : points) {
    if (is_finite(point)) cloud.add(point);
  }
  const Box building = model.scene.bounds();
  if (cloud.empty() || building.empty()) return {};

  const Box near = building.padded(nearby_share * diagonal(building));
  const double ratio = diagonal(cloud) / diagonal(building);
  const bool apart = !cloud.overlaps(near);
  const auto fits = [&](const glm::dmat4& change) {
    return transformed(cloud, change).overlaps(near);
  };
  const auto sized = [&](double factor) {
    return ratio * factor > 1 / size_factor && ratio * factor < size_factor;
  };
  const bool in_millimetres =
      fits(scaling(1e-3)) && (sized(1e-3) || (apart && ratio > size_factor));
  const bool in_kilometres =
      fits(scaling(1e3)) && sized(1e3) && points.size() >= min_points_for_extent;
  if (!apart && !in_millimetres && !in_kilometres) return {};

  FileOptions on_map{.frame = CoordinateFrame::map};
  if (options.unit || stated.horizontal) on_map.unit = 1;  // The points are in metres by now.
  const bool units_from_file = !options.unit && stated.horizontal.value_or(1) != 1;
  std::string_view cause = "if they are of this model, register them with --transform";
  if (in_millimetres) {
    cause = "they may be in millimetres: try --units mm";
  } else if (in_kilometres) {
    cause = "they are about a thousand times too small: check --units, and the model's unit";
  } else if (options.frame == CoordinateFrame::map) {
    cause = "check --units and the height datum, or try without --frame map";
  } else if (model.to_map && fits(to_model(on_map, model))) {
    cause = "they look like map coordinates: try --frame map";
  } else if (units_from_file && fits(glm::inverse(to_model({}, model, stated)))) {
    cause = "the unit that the file states may be wrong: try --units m";
  } else if (glm::distance(cloud.centre(), building.centre()) > map_distance) {
    cause = "one may be in map coordinates and the other local: relate them with --transform";
  }
  return fmt::format("points and model {}: the points are {}, the model {}; {}",
                     apart ? "do not overlap" : "differ about a thousandfold in size",
                     describe(cloud), describe(building), cause);
}

}  // namespace ifcsdf::job

#include "ifc/model/linear_placements.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/maths.h"
#include "base/tolerances.h"
#include "ifc/axes.h"
#include "ifc/curves/centre_line.h"
#include "ifc/curves/linear_placement.h"
#include "ifc/inverse_attribute.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// In radians. Axes that differ by less were only rounded: a millimetre in a metre.
constexpr double rounded_axes_tolerance = 1e-3;

std::optional<Entity> find_of_class(Attribute reference, Class type) {
  const std::optional<Entity> found = reference.find();
  return found && found->is(type) ? found : std::nullopt;
}

/// The entities of a list, without what cannot be read.
std::vector<Entity> entities_in(Attribute list) {
  std::vector<Entity> found;
  if (!list.value().is_list()) return found;
  for (const Attribute item : list) {
    if (const std::optional<Entity> entity = item.find()) found.push_back(*entity);
  }
  return found;
}

/// The number of the attribute that names the curve. IFC4X1 has it first, and IFC4X2 puts a parent
/// before it. In IFC4X3 the point names it.
std::optional<int> curve_attribute(Entity placement) {
  for (const int i : {0, 1}) {
    if (find_of_class(placement[i], IfcCurve)) return i;
  }
  return {};
}

std::optional<Entity> curve_of(Entity placement) {
  if (const std::optional<int> i = curve_attribute(placement)) return placement[*i].find();
  const auto axes = find_of_class(placement[1], IfcAxis2PlacementLinear);
  const auto point = axes ? find_of_class((*axes)[0], IfcPointByDistanceExpression) : std::nullopt;
  return point ? (*point)[4].find() : std::nullopt;
}

/// The curve, and then those that it is derived from.
std::vector<Entity> with_base_curves(std::optional<Entity> curve) {
  std::vector<Entity> curves;
  while (curve && std::ssize(curves) < limits::nesting) {
    curves.push_back(*curve);
    const bool has_heights = curve->is(IfcGradientCurve) || curve->is(IfcSegmentedReferenceCurve);
    if (!has_heights && !curve->is(IfcOffsetCurve) && !curve->is(IfcTrimmedCurve)) break;
    curve = (*curve)[has_heights ? 2 : 0].find();
  }
  return curves;
}

/// The items of a product's representations, and the Axis that it has before IFC4X3.
std::vector<Entity> curves_of_product(Entity product) {
  std::vector<Entity> curves;
  if (const auto axis = find_of_class(product[7], IfcCurve)) curves.push_back(*axis);
  const std::optional<Entity> shape = product[6].find();
  if (!shape) return curves;
  for (const Entity representation : entities_in((*shape)[2])) {
    for (const Entity item : entities_in(representation[3])) {
      const std::vector members =
          item.is(IfcGeometricSet) ? entities_in(item[0]) : std::vector{item};
      curves.insert(curves.end(), members.begin(), members.end());
    }
  }
  return curves;
}

/// What writers mean by one placement. The first of each list is the specification's reading.
struct Readings {
  std::vector<glm::dvec3> origins;
  std::vector<glm::dmat3> axes;

  [[nodiscard]] Placement specified() const { return {origins[0], axes[0]}; }

  [[nodiscard]] bool include(const Placement& placement) const {
    const auto is_at = [&](glm::dvec3 origin) {
      return glm::distance(origin, placement.origin) <= tolerance::chainage_gap;
    };
    const auto is_turned_as = [&](const glm::dmat3& other) {
      return angle_between(other, placement.axes) <= rounded_axes_tolerance;
    };
    return std::ranges::any_of(origins, is_at) && std::ranges::any_of(axes, is_turned_as);
  }

  [[nodiscard]] static double angle_between(const glm::dmat3& a, const glm::dmat3& b) {
    const glm::dmat3 turn = glm::transpose(a) * b;
    return std::acos(std::clamp((turn[0].x + turn[1].y + turn[2].z - 1) / 2, -1.0, 1.0));
  }
};

Readings read_before_ifc4x3(Entity placement, int curve, ItemContext& context) {
  const Placement sloping =
      read_linear_position(placement[curve + 1].entity(), placement[curve], context).frame;
  glm::dmat3 turn{1};
  if (placement[curve + 2]) {
    const Entity orientation = placement[curve + 2].entity(IfcOrientationExpression);
    const glm::dvec3 up = read_direction(orientation[1]);
    turn = Placement::from_axes({0, 0, 0}, up, glm::cross(read_direction(orientation[0]), up)).axes;
  }
  return {{sloping.origin}, {upright(sloping).axes * turn, sloping.axes * turn, turn}};
}

/// Writers differ on whether offsets and axes slope with the curve, on whether given axes turn with
/// it, and on whether the distance is measured in plan.
Readings read_ifc4x3(Entity placement, ItemContext& context) {
  const Entity axes = placement[1].entity(IfcAxis2PlacementLinear);
  const Entity point = axes[0].entity(IfcPointByDistanceExpression);
  const Placement position = read_linear_position(point, point[4], context).frame;
  Readings readings{{position.origin}, {with_linear_axes(position, axes).axes}};
  if (!placement[2]) return readings;

  const CentreLine& line = read_centre_line(point[4].entity(), context);
  const auto [chainage, offset] = read_chainage(point, line);
  for (const double at : {chainage, line.chainage_at_length(chainage)}) {
    for (const Placement& frame : {line.frame(at), upright(line.frame(at))}) {
      readings.origins.push_back(frame.to_world(offset));
      readings.axes.push_back(with_linear_axes(frame, axes).axes);
      readings.axes.push_back(with_linear_axes(frame, axes, frame.axes).axes);
    }
  }
  return readings;
}

Readings read_on_curve(Entity placement, ItemContext& context) {
  const std::optional<int> curve = curve_attribute(placement);
  return curve ? read_before_ifc4x3(placement, *curve, context) : read_ifc4x3(placement, context);
}

/// It is the last attribute in every version that has linear placements.
std::optional<Placement> read_cartesian_position(Entity placement) {
  for (int i = 4; i >= 2; --i) {
    if (find_of_class(placement[i], IfcAxis2Placement3D)) return read_axes(placement[i]);
  }
  return {};
}

}  // namespace

LinearPlacement read_linear_placement(Entity placement, const Placement& parent,
                                      ItemContext& context) {
  const std::optional<Placement> stated = read_cartesian_position(placement);
  if (!stated) return {read_on_curve(placement, context).specified()};

  ItemContext on_curve{context.model};
  Readings readings;
  try {
    readings = read_on_curve(placement, on_curve);
  } catch (const Error& error) {
    context.diagnostics.add(
        placement, fmt::format("its CartesianPosition is used, since its place on its curve cannot "
                               "be read: {}",
                               error.what()));
    return {*stated};
  }
  // Before IFC4X3 it was defined in the world, and some still write it so.
  for (const Placement& local : {*stated, inverse(parent) * *stated}) {
    if (readings.include(local)) return {local};
  }
  const Placement local = readings.specified();
  context.diagnostics.add(on_curve.diagnostics);
  context.diagnostics.add(
      placement,
      fmt::format("its CartesianPosition is {:.3f} m and {:.1f}° from its place on its curve, and "
                  "is not used",
                  glm::distance(stated->origin, local.origin),
                  Readings::angle_between(stated->axes, local.axes) / degree),
      Status::approximate);
  return {local, true};
}

CurveOwners::CurveOwners(const Document& document) {
  if (document.all(IfcLinearPlacement).empty()) return;
  const InverseAttribute nests{document, IfcRelNests, 5, 4};
  std::vector<std::pair<Entity, Entity>> owned;
  for (const Class type : {IfcLinearPositioningElement, IfcLinearElement}) {
    for (const Entity product : document.all(type)) {
      // A horizontal or vertical layout is placed as the whole that nests it.
      const Entity placed = product[5] ? product : nests.first(product).value_or(product);
      const std::optional<Entity> placement = find_of_class(placed[5], IfcObjectPlacement);
      if (!placement) continue;
      for (const Entity curve : curves_of_product(product)) owned.emplace_back(curve, *placement);
    }
  }
  // A product that holds a curve itself comes before one that only derives from it.
  for (const auto& [curve, placement] : owned) placements_.try_emplace(curve.id(), placement);
  for (const auto& [curve, placement] : owned) {
    for (const Entity base : with_base_curves(curve)) placements_.try_emplace(base.id(), placement);
  }
}

std::optional<Entity> CurveOwners::parent_of(Entity placement) const {
  if (placement[0] && curve_attribute(placement) != 0)
    return placement[0].entity(IfcObjectPlacement);
  for (const Entity curve : with_base_curves(curve_of(placement))) {
    const auto found = placements_.find(curve.id());
    if (found != placements_.end() && found->second != placement) return found->second;
  }
  return {};
}

}  // namespace ifcsdf::ifc

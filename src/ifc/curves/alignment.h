#pragma once

#include "ifc/context.h"
#include "ifc/curves/path.h"

/// The curves of IFC4X3's roads and railways, and what is placed along them.
namespace ifcsdf::ifc {

/// Whether a curve is made of IfcCurveSegments, or is offset from another by distances along it.
[[nodiscard]] bool is_alignment_curve(Entity curve);

/// Such a curve as chords. Its parameter is the distance along it in plan, in the file's unit.
[[nodiscard]] Path read_alignment_path(Entity curve, Context& context);

/// Any curve, by the distance along it.
[[nodiscard]] const Route& read_route(Entity curve, Context& context);

/// An IfcAxis2PlacementLinear.
[[nodiscard]] Placement read_linear_axes(Attribute reference, Context& context);

/// An IfcPointByDistanceExpression, in metres.
struct Station {
  double distance;
  glm::dvec3 offset;  ///< Along, to the left and up.
};

[[nodiscard]] Station read_station(Attribute reference);

}  // namespace ifcsdf::ifc

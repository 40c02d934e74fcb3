// Reads what is placed at a distance along a curve.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The frame of a curve at a distance along it, moved by the offsets that come with that distance.
struct LinearPosition {
  double chainage;
  Placement frame;
};

/// An IfcPointByDistanceExpression or an IfcDistanceExpression. It is on `curve`, unless it names
/// one of its own. Notes if it is past the curve's ends.
[[nodiscard]] LinearPosition read_linear_position(Entity point, Attribute curve,
                                                  ItemContext& context);

/// `frame`, turned to the Axis and RefDirection of an IfcAxis2PlacementLinear. Those are directions
/// in `reference`.
[[nodiscard]] Placement with_linear_axes(const Placement& frame, Entity axes,
                                         const glm::dmat3& reference = glm::dmat3{1});

/// An IfcAxis2PlacementLinear.
[[nodiscard]] Placement read_linear_axes(Attribute reference, ItemContext& context);

}  // namespace ifcsdf::ifc

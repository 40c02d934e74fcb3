// The closed set of shapes that booleans combine, and the questions that each of them answers.
#pragma once

#include <optional>
#include <variant>

#include "geometry/primitives/primitives.h"
#include "geometry/shells/shell.h"
#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {

/// All with z < 0.
struct HalfSpace {};

/// A region of the plane z = 0, without end along z.
struct Prism {
  std::shared_ptr<const Region> region;
};

using SharedShell = std::shared_ptr<const Shell>;

/// An operand of the booleans, in its local frame.
using Shape = PrimitiveOr<Extrusion, Revolution, Tube, SharedShell, HalfSpace, Prism>;

/// A box in a frame that is turned to fit it.
struct OrientedBox {
  Placement frame;
  Box box;

  [[nodiscard]] Box bounds(const Affine& map = {}) const { return (map * Affine::of(frame))(box); }
};

[[nodiscard]] bool is_primitive(const Shape& shape);
[[nodiscard]] bool is_bounded(const Shape& shape);

/// For a bounded shape. The frame's origin is at the box's centre.
[[nodiscard]] OrientedBox oriented_bounds(const Shape& shape);

/// For an unbounded shape under `map`: the box of what lies within `clip`.
[[nodiscard]] Box bounds_within(const Shape& shape, const Affine& map, const Box& clip);

/// The faces under `map`. Those of an unbounded shape reach at least across `clip`. The sheets of a
/// shell are not among them.
[[nodiscard]] std::vector<Face> faces_of(const Shape& shape, const Affine& map, const Box& clip);

[[nodiscard]] bool contains(const Shape& shape, glm::dvec3 p);

/// No point lies deeper inside than this.
[[nodiscard]] double depth_bound(const Shape& shape);

}  // namespace ifcsdf

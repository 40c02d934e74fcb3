#pragma once

#include <optional>
#include <span>

#include "ifcsdf/curve.h"

/// Constructions on curves that know nothing of entities.
namespace ifcsdf::ifc {

struct Corner {
  glm::dvec3 point;
  double radius = 0;
};

struct Rounded {
  Curve curve;
  bool shrunk = false;  ///< Some radius did not fit between its neighbours, and was made to.
};

/// The polyline through the corners, each rounded by a circular arc.
[[nodiscard]] Rounded round_corners(std::span<const Corner> corners, bool closed);

/// The parameters near `t` at which two segments, prolonged as needed, cross when seen from above.
[[nodiscard]] std::optional<glm::dvec2> meeting(const Segment& a, const Segment& b, glm::dvec2 t);

/// The curve `distance` to the left of one made of lines and circular arcs in the plane z = 0,
/// with mitred corners. Throws Error where there is none.
[[nodiscard]] Curve offset(const Curve& curve, double distance, bool closed);

[[nodiscard]] Curve reversed(const Curve& curve);
[[nodiscard]] Curve transformed(Curve curve, const glm::dmat4& affine);
[[nodiscard]] Profile transformed(Profile profile, const glm::dmat4& affine);

/// How many equal chords stay within `tolerance` of the segment. A whole number.
[[nodiscard]] double chord_count(const Segment& segment, double tolerance);

}  // namespace ifcsdf::ifc

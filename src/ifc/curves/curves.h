#pragma once

#include <optional>

#include "ifc/context.h"
#include "ifc/curves/path.h"

namespace ifcsdf::ifc {

/// A place on a curve: a point, or else a parameter as the file writes it.
struct Trim {
  std::optional<glm::dvec3> point{};
  double parameter = 0;
};

/// A bounded IfcCurve, or a whole conic. Never empty.
[[nodiscard]] Path read_path(Entity curve, Context& context);

/// The piece of any IfcCurve between two places, along its direction or against it. Where the
/// places are one, that is all of a closed curve.
[[nodiscard]] Path read_between(Entity curve, const Trim& from, const Trim& to, bool forward,
                                Context& context);

/// The same with every arc that is not circular replaced by chords.
[[nodiscard]] Curve with_ellipses_faceted(Entity owner, const Curve& curve, Context& context);

}  // namespace ifcsdf::ifc

// Reads any IfcCurve as a Path, with the parameters that IFC gives it.
#pragma once

#include <optional>

#include "geometry/curves/path.h"
#include "ifc/context.h"

namespace ifcsdf::ifc {

/// A bounded IfcCurve, or a whole conic. Never empty.
[[nodiscard]] Path read_path(Entity curve, ItemContext& context);

/// The piece of any IfcCurve between two places, along its direction or against it. Where the
/// places are one, that is all of a closed curve.
[[nodiscard]] Path read_between(Entity curve, const TrimPoint& from, const TrimPoint& to,
                                bool forward, ItemContext& context);

}  // namespace ifcsdf::ifc

// Reads any IfcProfileDef: the cross-section that a sweep starts from.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The areas of an IfcProfileDef, with their plane. There is one, unless it is composite.
[[nodiscard]] const CachedProfile& read_profile(Attribute reference, ItemContext& context);

/// The same, for a sweep that needs them to be in the plane z = 0.
[[nodiscard]] const std::vector<Profile>& read_areas(Attribute reference, ItemContext& context);

/// A curve that bounds an area, in the plane z = 0. Notes where it is not closed.
[[nodiscard]] Curve read_boundary(Attribute reference, ItemContext& context);

/// The curve of a profile of either type, open or closed.
[[nodiscard]] Curve read_profile_curve(Attribute reference, ItemContext& context);

}  // namespace ifcsdf::ifc

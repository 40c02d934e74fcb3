// Reads the curve that a sweep follows, and makes sense of the limits that exporters give it.
#pragma once

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// The curve that a sweep follows, from its StartParam to its EndParam. Never empty.
[[nodiscard]] Curve read_directrix(Attribute reference, Attribute start, Attribute end,
                                   ItemContext& context);

}  // namespace ifcsdf::ifc

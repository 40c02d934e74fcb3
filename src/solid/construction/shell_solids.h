// Makes solids of shells that have been sorted into bodies.
#pragma once

#include "geometry/shells/shell.h"
#include "ifcsdf/solid.h"

namespace ifcsdf {

/// The union of the bodies, each less its cavities.
[[nodiscard]] Solid solid_of(std::span<const ShellBody> bodies);

}  // namespace ifcsdf

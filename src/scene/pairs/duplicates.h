// Whether two elements are the same solid in the same place.
#pragma once

#include "scene/index/instance.h"

namespace ifcsdf {

/// Whether the corners and the middle of every patch of each lie on the other's surface. Neither
/// may be empty.
[[nodiscard]] bool are_duplicates(std::span<const Instance> a, std::span<const Instance> b);

}  // namespace ifcsdf

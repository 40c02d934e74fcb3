// What `info` says of the elements that have problems.
#pragma once

#include <string>

#include "ifcsdf/scene.h"

namespace ifcsdf::cli {

/// The worst few in full, and then how many elements have each cause.
[[nodiscard]] std::string describe_problems(const Scene& scene);

}  // namespace ifcsdf::cli

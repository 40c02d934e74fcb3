// Finds the files of a scene that lie so far from the rest that they cannot share a frame.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/element.h"

namespace ifcsdf::ifc {

/// A warning for each file that is more than 500 m from the largest cluster of files. What stands
/// apart from its own file, as a marker at the origin does, is not counted.
[[nodiscard]] std::vector<std::string> distant_files(std::span<const Element> elements);

}  // namespace ifcsdf::ifc

#pragma once

#include "ifcsdf/box.h"

namespace ifcsdf::ifc {

/// The area of a box as seen from above.
[[nodiscard]] inline double plan_area(const Box& box) {
  return box.empty() ? 0 : box.size().x * box.size().y;
}

}  // namespace ifcsdf::ifc

#pragma once

#include <vector>

#include "ifc/model/structure.h"
#include "ifc/notes.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// The products that the options ask for, in the order of their numbers. Throws Error for a filter
/// that is of no known form, and warns of one that matches nothing.
[[nodiscard]] std::vector<Entity> select_products(const Document& document,
                                                  const Structure& structure,
                                                  const LoadOptions& options, Notes& warnings);

}  // namespace ifcsdf::ifc

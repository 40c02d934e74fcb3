// Decides which products are loaded, from the filters in LoadOptions.
#pragma once

#include <vector>

#include "ifc/diagnostics.h"
#include "ifc/model/relationships.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// The products that the options ask for, in the order of their numbers. Throws Error for a filter
/// that is of no known form, and warns of one that matches nothing.
[[nodiscard]] std::vector<Entity> select_products(const Document& document,
                                                  const Relationships& relationships,
                                                  const LoadOptions& options,
                                                  Diagnostics& warnings);

}  // namespace ifcsdf::ifc

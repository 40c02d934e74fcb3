// Finds the elements that --focus names.
#pragma once

#include "cli/request.h"

namespace ifcsdf::cli {

/// Their indices in the model. Warns of filters that match nothing, and throws UsageError if all
/// do.
[[nodiscard]] std::vector<std::int32_t> focused_elements(const Request& request, const Model& model,
                                                         Console& console);

}  // namespace ifcsdf::cli

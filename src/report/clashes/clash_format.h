// The formats of a list of clashes, and the choice between them.
#pragma once

#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

/// The bytes in the format that the path's extension names, or CSV if it has none. Throws Error.
[[nodiscard]] std::string format_clashes(ClashReview& review, const std::filesystem::path& path);

}  // namespace ifcsdf::report

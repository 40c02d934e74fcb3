// The clash matrix of a page: how many pairs there are of each file with each other.
#pragma once

#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

/// A table, as HTML. For one file, it is of class against class.
[[nodiscard]] std::string clash_matrix(const ClashReview& review);

}  // namespace ifcsdf::report

// The web page of a list of clashes.
#pragma once

#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

[[nodiscard]] std::string clash_page(ClashReview& review);

}  // namespace ifcsdf::report

// The BCF topics of a list of clashes.
#pragma once

#include "report/bcf.h"
#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

/// One for each group, and a closed one for each earlier group that is no more. A topic is known by
/// its cause, so that it lasts while that element's other clashes come and go.
[[nodiscard]] std::vector<Topic> clash_topics(ClashReview& review);

}  // namespace ifcsdf::report

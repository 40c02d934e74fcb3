// A model, a report and clashes as JSON. It is plain ASCII, so that it is safe on a terminal, and
// what is not a number is null.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/model.h"
#include "ifcsdf/report.h"
#include "points/fields.h"
#include "report/clashes/clash_review.h"

namespace ifcsdf::report {

[[nodiscard]] std::string to_json(const Model& model, bool with_measures,
                                  std::span<const points::Field> fields);
[[nodiscard]] std::string to_json(const ClashReview& review);
[[nodiscard]] std::string to_json(const Report& report, std::span<const Finding> findings);

}  // namespace ifcsdf::report

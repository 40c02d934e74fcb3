// A model and a report as JSON. It is plain ASCII, so that it is safe on a terminal, and what is
// not a number is null.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/model.h"
#include "ifcsdf/report.h"

namespace ifcsdf::survey {

[[nodiscard]] std::string to_json(const Model& model);
[[nodiscard]] std::string to_json(const Report& report, std::span<const Finding> findings);

}  // namespace ifcsdf::survey

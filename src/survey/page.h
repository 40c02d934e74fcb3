#pragma once

#include <string>

#include "survey/tallies.h"

namespace ifcsdf::survey {

/// The report as one HTML page: page.html with its {{slots}} filled.
[[nodiscard]] std::string page(const Report& report, const Tallies& tallies);

}  // namespace ifcsdf::survey

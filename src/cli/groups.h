// The elements that --focus, --between and --and name. The loader finds them as it reads the model.
#pragma once

#include "cli/request.h"

namespace ifcsdf::cli {

/// Into `LoadOptions::groups` and `Model::groups`.
enum class Group : std::uint8_t { focus, between, against };

void add_filter(Request& request, Group group, std::string_view filter);

/// Nothing if the option was not given. Throws UsageError if it matches no element.
[[nodiscard]] std::optional<std::vector<std::int32_t>> elements_of(Group group,
                                                                   const Request& request,
                                                                   const Model& model);

}  // namespace ifcsdf::cli

// Decides which products are loaded, from the filters in LoadOptions.
#pragma once

#include <vector>

#include "ifc/model/relationships.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// The filters that matched something, and those that should have but did not.
struct FilterMatches {
  std::vector<std::string> matched;
  std::vector<std::string> unmatched;
};

/// Products are in the order of their numbers.
struct Selection {
  std::vector<Entity> chosen;
  std::vector<Entity> not_physical;  ///< Those with a shape that are left out for that alone.
  FilterMatches filters;
  std::vector<std::vector<std::uint64_t>> groups;  ///< The numbers of the chosen in each.
};

[[nodiscard]] Selection select_products(const Document& document,
                                        const Relationships& relationships,
                                        const LoadOptions& options);

/// What to tell of a filter that matched nothing. Throws Error if it is of no known form.
[[nodiscard]] std::string unmatched_warning(const std::string& filter);

}  // namespace ifcsdf::ifc

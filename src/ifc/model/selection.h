// Decides which products are loaded, from the filters in LoadOptions.
#pragma once

#include <vector>

#include "ifc/diagnostics.h"
#include "ifc/facts/filter_matcher.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// Products are in the order of their numbers.
struct Selection {
  std::vector<Entity> chosen;
  std::vector<Entity> not_physical;  ///< Those with a shape that are left out for that alone.
  std::vector<std::vector<std::uint64_t>> groups;  ///< The numbers of the chosen in each.
};

/// With those of classes that only drafts of IFC4X3 had, which are known by their shape.
[[nodiscard]] std::vector<Entity> all_products(const Document& document);

/// Selects from one file after another. A filter need match in only one of them.
class Selector {
 public:
  /// Throws Error for a bad filter.
  explicit Selector(const LoadOptions& options);

  [[nodiscard]] Selection select(const Document& document, const Relationships& relationships,
                                 const std::filesystem::path& path, Diagnostics& warnings);

  /// Of the filters that have matched nothing. Throws Error if one has a word of no known form.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  using Filters = std::vector<FilterMatcher>;

  bool takes_annotations_;
  Filters include_;
  Filters exclude_;
  std::vector<Filters> groups_;
};

}  // namespace ifcsdf::ifc

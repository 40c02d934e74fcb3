// Reads the pairs in the JSON of a clash report, of this release or an earlier one.
#pragma once

#include <array>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "ifcsdf/pairs.h"

namespace ifcsdf::report {

struct EarlierClash {
  struct Side {
    std::string id;  ///< As `lasting_id` gives it.
    std::string ifc_class;
    std::string name;
    std::string file;
  };

  std::array<Side, 2> sides;
  ClashKind kind;
  double distance;
  glm::dvec3 place;
  bool is_related;
  std::string cause;  ///< The `Product::id` of its group's cause. Empty if it was in no group.
};

struct EarlierClashes {
  std::vector<EarlierClash> pairs;
  std::set<std::string> files;
};

/// Throws Error, which begins with `name`. It has the limits of `parse_report_json`.
[[nodiscard]] EarlierClashes parse_earlier_clashes(std::string_view text, const std::string& name);

[[nodiscard]] EarlierClashes read_earlier_clashes(const std::filesystem::path& path);

}  // namespace ifcsdf::report

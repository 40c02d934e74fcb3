// Reads a table of delimited text that gives elements, by their ids, one value each.
#pragma once

#include <functional>
#include <string>
#include <unordered_set>
#include <vector>

#include "points/input.h"

namespace ifcsdf::points {

struct ValueTable {
  struct Row {
    std::uint64_t line;
    std::string id;
    std::string value;  ///< Empty if the row has none.
  };

  std::string title;  ///< The header of the values, if there is one.
  std::vector<Row> rows;
};

/// The first row that holds one of the `ids` tells their column. `column` names that of the values,
/// by its header or its number from 1, and may be empty if the table has only the two. Values are
/// `canonical_text`. Throws Error if no row holds an id, or if the values' column is in doubt.
[[nodiscard]] ValueTable read_value_table(Input& input,
                                          const std::unordered_set<std::string_view>& ids,
                                          std::string_view column,
                                          const std::function<void(const std::string&)>& warn);

}  // namespace ifcsdf::points

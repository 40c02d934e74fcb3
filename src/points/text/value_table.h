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

/// The first row that holds one of the `ids` tells the separator and the order of the two columns.
/// Throws Error if no row holds one, or if a row has more than an id and a value.
[[nodiscard]] ValueTable read_value_table(Input& input,
                                          const std::unordered_set<std::string_view>& ids,
                                          const std::function<void(const std::string&)>& warn);

}  // namespace ifcsdf::points

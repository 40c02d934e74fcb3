// The elements of a scene as a table, for a spreadsheet or a data frame.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "ifcsdf/keys.h"

namespace ifcsdf {

struct TableOptions {
  std::vector<std::string> fields{};  ///< Keys, each of which adds a column.
  bool measure =
      false;  ///< Adds each element's volume, area and centroid, and a room's floor area.

  /// If there are keys here, each row is of the elements that share their values, with their count
  /// and the sums of their measures. It does not go with `fields`.
  std::vector<std::string> by{};

  std::function<void(const std::string&)> warn{};

  /// If set, called now and then with the share of elements that are measured. It may throw, to
  /// stop.
  std::function<void(double)> progress{};
};

struct ElementTable {
  struct Column {
    std::string name;
    std::vector<KeyValue> values;  ///< One for each row.
  };

  std::vector<Column> columns;

  /// Writes CSV, whole or not at all. Throws Error.
  void write(const std::filesystem::path& path) const;
};

/// A whole that has a body as well as parts is measured for what its parts leave of it, so that
/// sums count it once. Throws Error for a bad key.
[[nodiscard]] ElementTable tabulate(const Scene& scene, const TableOptions& options = {});

}  // namespace ifcsdf

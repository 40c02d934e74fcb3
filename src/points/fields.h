// The values of keys for each element, which an output gives beside its labels. Text holds the
// values themselves. A binary format holds their codes, and a legend.
#pragma once

#include <filesystem>
#include <span>

#include "ifcsdf/keys.h"

namespace ifcsdf::points {

struct Field : Categorical {
  std::string key;

  [[nodiscard]] std::int32_t code_of(std::int32_t element) const {
    return element == no_element ? -1 : codes[element];
  }
};

/// Each key once. Throws Error for a bad one.
[[nodiscard]] std::vector<Field> read_fields(const Scene& scene, std::span<const std::string> keys,
                                             const std::function<void(const std::string&)>& warn);

/// As `append_cell`, but a number stays a number.
void append_value_cell(std::string& to, const KeyValue& value, char separator = ',');

/// CSV rows of a field's name in the file, a code and a value.
[[nodiscard]] std::vector<std::string> legend_rows(std::span<const Field> fields,
                                                   std::span<const std::string> names);

/// Those rows under their header.
[[nodiscard]] std::string legend_table(std::span<const Field> fields,
                                       std::span<const std::string> names);

/// Where that goes for a file that cannot hold it: scan.legend.csv for scan.npy. Empty for other
/// formats.
[[nodiscard]] std::filesystem::path legend_beside(std::filesystem::path path);

}  // namespace ifcsdf::points

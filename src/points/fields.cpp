#include "points/fields.h"

#include <algorithm>

#include "base/words.h"
#include "points/text/csv.h"

namespace ifcsdf::points {

std::vector<Field> read_fields(const Scene& scene, std::span<const std::string> keys,
                               const std::function<void(const std::string&)>& warn) {
  std::vector<Field> fields;
  for (const std::string& key : keys) {
    if (std::ranges::count(fields, key, &Field::key) == 0)
      fields.push_back({key_values(scene, key, warn), key});
  }
  return fields;
}

void append_value_cell(std::string& to, const KeyValue& value, char separator) {
  if (const auto* text = std::get_if<std::string>(&value)) return append_cell(to, *text, separator);
  to += value_text(value);
}

std::vector<std::string> legend_rows(std::span<const Field> fields,
                                     std::span<const std::string> names) {
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    for (std::size_t code = 0; code < fields[i].categories.size(); ++code) {
      std::string& row = rows.emplace_back();
      append_cell(row, names[i]);
      append_value_cell(row += ',' + std::to_string(code) + ',', fields[i].categories[code]);
    }
  }
  return rows;
}

std::string legend_table(std::span<const Field> fields, std::span<const std::string> names) {
  std::string table = "field,code,value\n";
  for (const std::string& row : legend_rows(fields, names)) table += row + '\n';
  return table;
}

std::filesystem::path legend_beside(std::filesystem::path path) {
  return extension_of(path) == ".npy" ? path.replace_extension(".legend.csv") : "";
}

}  // namespace ifcsdf::points

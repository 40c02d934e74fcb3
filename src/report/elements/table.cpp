#include "report/elements/table.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/output_file.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "ifcsdf/model.h"
#include "points/element_table.h"
#include "points/fields.h"
#include "points/text/csv.h"
#include "report/elements/quantities.h"
#include "scene/element_queries.h"
#include "scene/provenance.h"

namespace ifcsdf {
namespace {

/// To nine decimals, which hides the rounding of sums.
KeyValue measure_cell(double value) { return std::round(value * 1e9) / 1e9 + 0.0; }

KeyValue text_cell(std::string text) { return text.empty() ? KeyValue{} : std::move(text); }

/// Adds the cell of each row, unless the table has a column of that name.
template <class Cell>
void add_column(ElementTable& table, const std::string& name, std::size_t rows, const Cell& cell) {
  if (std::ranges::count(table.columns, name, &ElementTable::Column::name) > 0) return;
  ElementTable::Column& column = table.columns.emplace_back(ElementTable::Column{name, {}});
  column.values.reserve(rows);
  for (std::int32_t row = 0; row < static_cast<std::int64_t>(rows); ++row)
    column.values.emplace_back(cell(row));
}

ElementTable table_of_elements(const Scene& given, const TableOptions& options) {
  const std::vector<points::Field> fields =
      points::read_fields(given, options.fields, options.warn);
  const std::vector<report::Quantities> quantities =
      options.measure ? report::quantities_of(given, options.warn, options.progress)
                      : std::vector<report::Quantities>{};
  const Scene scene = given.updated();
  const std::span<const Element> elements = scene.elements();
  ElementTable table;
  const auto add = [&](const std::string& name, const auto& cell) {
    add_column(table, name, elements.size(), cell);
  };
  add("index", [](int i) { return std::int64_t{i}; });
  add("id", [&](int i) { return text_cell(elements[i].id); });
  add("class", [&](int i) { return text_cell(elements[i].ifc_class); });
  add("name", [&](int i) { return text_cell(elements[i].name); });
  add("file", [&](int i) { return text_cell(points::file_name(elements[i])); });
  add("storey", [&](int i) { return text_cell(storey_label(elements[i])); });
  add("status", [&](int i) { return std::string{to_string(elements[i].status)}; });
  add("problems", [&](int i) { return text_cell(joined(elements[i].problems, "; ")); });
  if (options.measure) {
    add("volume",
        [&](int i) { return scene.volume(i) ? measure_cell(quantities[i].volume) : KeyValue{}; });
    add("area", [&](int i) { return measure_cell(quantities[i].area); });
    for (int axis = 0; axis < 3; ++axis) {
      add(std::string{"centroid_"} + "xyz"[axis], [&](int i) {
        const std::optional<glm::dvec3> centroid = scene.centroid(i);
        return centroid ? measure_cell((*centroid)[axis]) : KeyValue{};
      });
    }
  }
  if (const std::vector<KeyValue> names = report::long_names_of_rooms(scene); !names.empty()) {
    add("long_name", [&](int i) { return names[i]; });
    add("floor_area", [&](int i) {
      return report::is_room(elements[i]) ? measure_cell(floor_area(scene, i)) : KeyValue{};
    });
  }
  for (const points::Field& field : fields) add(field.key, [&](int i) { return field.of(i); });
  return table;
}

ElementTable table_of_sums(const Scene& scene, const TableOptions& options) {
  struct Sum {
    std::int32_t first_element;
    report::Quantities quantities{};
    double floor_area = 0;
  };
  const std::vector<points::Field> keys = points::read_fields(scene, options.by, options.warn);
  const std::vector<report::Quantities> quantities =
      report::quantities_of(scene, options.warn, options.progress);
  // Unsigned, so that the elements with no value come last.
  std::map<std::vector<std::uint32_t>, Sum> by_codes;
  for (std::int32_t i = 0; i < std::ssize(quantities); ++i) {
    std::vector<std::uint32_t> codes;
    codes.reserve(keys.size());
    for (const points::Field& key : keys) codes.push_back(key.codes[i]);
    Sum& sum = by_codes.try_emplace(std::move(codes), Sum{i}).first->second;
    sum.quantities += quantities[i];
    if (report::is_room(scene.elements()[i])) sum.floor_area += floor_area(scene, i);
  }
  std::vector<Sum> sums;
  sums.reserve(by_codes.size());
  for (const auto& [codes, sum] : by_codes) sums.push_back(sum);
  ElementTable table;
  const auto add = [&](const std::string& name, const auto& cell) {
    add_column(table, name, sums.size(), cell);
  };
  for (const points::Field& key : keys)
    add(key.key, [&](int i) { return key.of(sums[i].first_element); });
  add("count", [&](int i) { return static_cast<std::int64_t>(sums[i].quantities.count); });
  add("volume", [&](int i) { return measure_cell(sums[i].quantities.volume); });
  add("area", [&](int i) { return measure_cell(sums[i].quantities.area); });
  if (std::ranges::any_of(scene.elements(), report::is_room))
    add("floor_area", [&](int i) { return measure_cell(sums[i].floor_area); });
  return table;
}

}  // namespace

bool report::is_room(const Element& element) {
  return element.ifc_class == "IfcSpace" || element.ifc_class == "IfcSpatialZone";
}

std::vector<KeyValue> report::long_names_of_rooms(const Scene& scene) {
  if (std::ranges::none_of(scene.elements(), is_room)) return {};
  const Categorical all = key_values(scene, "LongName");
  std::vector<KeyValue> names(all.codes.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_room(scene.elements()[i])) names[i] = all.of(i);
  }
  return names;
}

std::string report::to_csv(const ElementTable& table) {
  std::string text;
  const std::size_t rows = table.columns.empty() ? 0 : table.columns[0].values.size();
  for (const auto& [name, values] : table.columns) {
    if (values.size() != rows) throw Error{"the columns of the table differ in length"};
    points::append_cell(text, name);
    text += &name == &table.columns.back().name ? '\n' : ',';
  }
  for (std::size_t row = 0; row < rows; ++row) {
    for (const ElementTable::Column& column : table.columns) {
      points::append_value_cell(text, column.values[row]);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

void ElementTable::write(const std::filesystem::path& path) const {
  if (path.has_extension()) static_cast<void>(checked_extension(path, ".csv"));
  OutputFile file{path};
  file.write(report::to_csv(*this));
  file.commit();
}

ElementTable tabulate(const Scene& scene, const TableOptions& options) {
  if (options.by.empty()) return table_of_elements(scene, options);
  if (!options.fields.empty())
    throw Error{"a table of sums has no fields but the keys that it is by"};
  return table_of_sums(scene, options);
}

}  // namespace ifcsdf

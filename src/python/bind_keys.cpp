#include <nanobind/stl/variant.h>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

nb::list to_values(std::span<const KeyValue> values) {
  nb::list list;
  for (const KeyValue& value : values) {
    const auto* text = std::get_if<std::string>(&value);
    list.append(text != nullptr ? to_text(*text) : nb::cast(value));
  }
  return list;
}

nb::tuple select_by_filter(const Model& model, const std::string& filter) {
  Notes notes;
  const auto chosen =
      without_gil([&] { return select_elements(model.scene, filter, notes.sink()); });
  return nb::make_tuple(chosen, to_texts(notes.lines));
}

nb::tuple values_for_key(const Model& model, const std::string& key) {
  Notes notes;
  const Categorical found = without_gil([&] { return key_values(model.scene, key, notes.sink()); });
  return nb::make_tuple(to_values(found.categories), found.codes, to_texts(notes.lines));
}

nb::tuple make_table(const Model& model, const std::vector<std::string>& fields, bool measure,
                     const std::vector<std::string>& by, nb::handle progress) {
  Notes notes;
  const TableOptions options{fields, measure, by, notes.sink(), to_progress(progress)};
  nb::dict columns;
  for (const auto& [name, values] :
       interruptibly([&] { return tabulate(model.scene, options); }).columns)
    columns[to_text(name)] = to_values(values);
  return nb::make_tuple(columns, to_texts(notes.lines));
}

void write_table(const std::vector<std::pair<std::string, std::vector<KeyValue>>>& columns,
                 const std::filesystem::path& path) {
  ElementTable table;
  for (const auto& [name, values] : columns) table.columns.push_back({name, values});
  without_gil([&] { table.write(path); });
}

}  // namespace

void bind_keys(nb::module_& module) {
  module.def("select", select_by_filter);
  module.def("key_values", values_for_key);
  module.def("tabulate", make_table, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("write_table", write_table);
}

}  // namespace ifcsdf::python

#include "points/element_table.h"
#include <fmt/format.h>
#include <algorithm>
#include "base/words.h"
#include "points/text/csv.h"

namespace ifcsdf::points {

std::string file_name(const Element& element) { return element.file ? element.file->string() : ""; }

std::string ElementColumns::header() const {
  return has_file_ ? "id,class,name,file" : "id,class,name";
}

std::string ElementColumns::cells(std::size_t element) const {
  std::string cells;
  append_cell(cells, elements_[element].id);
  append_cell(cells += ',', elements_[element].ifc_class);
  append_cell(cells += ',', elements_[element].name);
  if (has_file_) append_cell(cells += ',', file_name(elements_[element]));
  return cells;
}

std::string element_table(std::span<const Element> elements) {
  const ElementColumns columns{elements};
  std::string table = fmt::format("index,{}\n", columns.header());
  for (std::size_t i = 0; i < elements.size(); ++i)
    table += fmt::format("{},{}\n", i, columns.cells(i));
  return table;
}

std::filesystem::path element_table_beside(std::filesystem::path path) {
  return extension_of(path) == ".npy" ? path.replace_extension(".elements.csv") : "";
}

}  // namespace ifcsdf::points

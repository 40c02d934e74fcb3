#include "points/element_table.h"
#include <fmt/format.h>
#include "base/words.h"
#include "points/text/csv.h"

namespace ifcsdf::points {

std::string element_cells(const Element& element) {
  std::string cells;
  append_cell(cells, element.id);
  append_cell(cells += ',', element.ifc_class);
  append_cell(cells += ',', element.name);
  return cells;
}

std::string element_table(std::span<const Element> elements) {
  std::string table = "index,id,class,name\n";
  for (std::size_t i = 0; i < elements.size(); ++i) {
    table += fmt::format("{},{}\n", i, element_cells(elements[i]));
  }
  return table;
}

std::filesystem::path element_table_beside(std::filesystem::path path) {
  return extension_of(path) == ".npy" ? path.replace_extension(".elements.csv") : "";
}

}  // namespace ifcsdf::points

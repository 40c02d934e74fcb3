// The table that tells which element a number stands for. Binary outputs need it, since they store
// only that number for each point.
#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "scene/provenance.h"

namespace ifcsdf::points {

/// Empty for an element that was built in code.
[[nodiscard]] std::string file_name(const Element& element);

/// The CSV columns that name an element: id, class, name, and among several files also file.
class ElementColumns {
 public:
  explicit ElementColumns(std::span<const Element> elements)
      : elements_{elements}, has_file_{has_several_files(elements)} {}

  [[nodiscard]] std::string header() const;
  [[nodiscard]] std::string cells(std::size_t element) const;

 private:
  std::span<const Element> elements_;
  bool has_file_;
};

/// CSV with each element's index, and then those columns.
[[nodiscard]] std::string element_table(std::span<const Element> elements);

/// Where that table goes for a file that cannot hold it: scan.elements.csv for scan.npy. Empty for
/// other formats.
[[nodiscard]] std::filesystem::path element_table_beside(std::filesystem::path path);

}  // namespace ifcsdf::points

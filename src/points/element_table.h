// The table that tells which element a number stands for. Binary outputs need it, since they store
// only that number for each point.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include "ifcsdf/element.h"

namespace ifcsdf::points {

/// The CSV cells id,class,name.
[[nodiscard]] std::string element_cells(const Element& element);

/// CSV with the columns index, id, class and name.
[[nodiscard]] std::string element_table(std::span<const Element> elements);

/// Where that table goes for a file that cannot hold it: scan.elements.csv for scan.npy. Empty for
/// other formats.
[[nodiscard]] std::filesystem::path element_table_beside(std::filesystem::path path);

}  // namespace ifcsdf::points

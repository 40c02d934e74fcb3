// Reads the header of an .npy file, which is the text of a Python dictionary:
//
//   {'descr': '<f8', 'fortran_order': False, 'shape': (1000, 3), }
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/npy_header.h"
#include "points/chunk.h"
#include "points/input.h"

namespace ifcsdf::points {

struct NpyHeader {
  std::vector<Attribute> fields;  ///< One with no name, unless the array is structured.
  std::vector<Attribute> big_endian_fields;
  std::size_t item_size = 0;
  std::vector<std::uint64_t> shape;
  bool fortran_order = false;
  bool structured = false;
};

[[nodiscard]] NpyHeader read_npy_header(Input& input);

/// NumPy's name for a little-endian type, without the byte order: "f8".
[[nodiscard]] std::string_view npy_type(ScalarType type);

}  // namespace ifcsdf::points

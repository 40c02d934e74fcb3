#include "base/npy_header.h"

#include <fmt/format.h>

#include <cstdint>

#include "base/assert.h"

namespace ifcsdf {

std::string npy_header(std::string_view type, std::string_view shape) {
  std::string text =
      fmt::format("{{'descr': {}, 'fortran_order': False, 'shape': {}, }}", type, shape);
  // Version 1 counts the text in two bytes, and version 2 in four. The data starts at a multiple
  // of 64.
  const std::size_t count_size = text.size() < 0xff00 ? 2 : 4;
  text.append(63 - (npy_signature.size() + 2 + count_size + text.size()) % 64, ' ') += '\n';
  std::string start = std::string{npy_signature} + static_cast<char>(count_size / 2) + '\0';
  const auto size = static_cast<std::uint32_t>(text.size());
  IFCSDF_ASSERT((start.size() + count_size + text.size()) % 64 == 0);
  return start.append(reinterpret_cast<const char*>(&size), count_size) + text;
}

}  // namespace ifcsdf

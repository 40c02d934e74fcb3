// Reads the header of a PCD file, which declares the fields of its points and counts them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/text.h"
#include "points/chunk.h"
#include "points/text/lines.h"

namespace ifcsdf::points {

struct PcdHeader {
  enum class Data : std::uint8_t { ascii, binary, binary_compressed };

  struct Field {
    std::string name;
    ScalarType type;
    std::size_t count;  ///< Of values.

    [[nodiscard]] std::size_t size() const { return count * size_of(type); }
    [[nodiscard]] bool is_padding() const { return name == "_"; }

    /// Whether it is blue, green, red and alpha as the bytes of one value, of whatever type.
    [[nodiscard]] bool is_colour() const {
      return count == 1 && size() == 4 &&
             (equal_ignoring_case(name, "rgb") || equal_ignoring_case(name, "rgba"));
    }
  };

  std::vector<Field> fields;
  std::uint64_t points = 0;
  std::optional<glm::dvec3> viewpoint;  ///< Unset for the default, which writers give unasked.
  Data data = Data::ascii;
};

/// Leaves the input at the first byte of data. Warnings do not name the file.
[[nodiscard]] PcdHeader read_pcd_header(Input& input, LineReader& lines, const Warn& warn);

}  // namespace ifcsdf::points

// Reads the header of a PLY file, which declares its elements and their properties.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "points/chunk.h"
#include "points/input.h"

namespace ifcsdf::points {

/// In the order of PlyEncoding.
inline constexpr std::array<std::string_view, 3> ply_encodings{"binary_little_endian",
                                                               "binary_big_endian", "ascii"};

/// In the order of ScalarType. PLY has no integers of 64 bits, though some programs write them.
inline constexpr std::array<std::string_view, 10> ply_types{
    "uchar", "char", "ushort", "short", "uint", "int", "ulong", "long", "float", "double"};

struct PlyHeader {
  struct Property {
    std::string name;
    ScalarType type;
    std::optional<ScalarType> list_length{};  ///< Set for a list: the type of its length.
  };

  struct Element {
    std::string name;
    std::uint64_t count;
    std::vector<Property> properties{};
  };

  PlyEncoding encoding = PlyEncoding::ascii;
  std::vector<Element> elements;
  std::vector<std::string> comments;  ///< Whole lines.
  std::uint64_t lines = 0;
};

/// Whether the first line is "ply", even if an editor has added blanks or a byte-order mark.
[[nodiscard]] bool starts_as_ply(Input& input);

/// Leaves the input at the first byte of data.
[[nodiscard]] PlyHeader read_ply_header(Input& input);

}  // namespace ifcsdf::points

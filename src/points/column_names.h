// Finds the coordinates among the names that people give to columns, and keeps the names in an
// output distinct.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "points/chunk.h"

namespace ifcsdf::points {

/// x, y, z for points, and ox, oy, oz, dx, dy, dz for rays.
[[nodiscard]] std::vector<std::string> coordinate_names(RowKind rows);

/// Which of `names` stands for each coordinate, whatever the letter case, punctuation or unit:
/// "X [m]", "//X" and "Easting" are all x. Nothing for one that is not there.
[[nodiscard]] std::vector<std::optional<std::size_t>> find_coordinates(
    std::span<const std::string> names, RowKind rows);

/// A name as it is compared: letters and digits in lower case, up to any bracket.
[[nodiscard]] std::string name_key(std::string_view name);

/// The "mm" of "x [mm]", "x (mm)" or "x_mm". Empty if the name has no unit.
[[nodiscard]] std::string unit_in(std::string_view name);

/// The names under which to write attributes next to columns called `taken`. One that would repeat
/// a name, or be read as a taken one, gains "input_" in front. All are cut to `longest` bytes.
[[nodiscard]] std::vector<std::string> distinct_names(std::vector<std::string> names,
                                                      const std::vector<std::string>& taken,
                                                      std::size_t longest = std::string::npos);

}  // namespace ifcsdf::points

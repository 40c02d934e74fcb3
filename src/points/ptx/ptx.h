// PTX, the text that Leica's Cyclone and other scanning programs export. A file is any number of
// scans, each with a header of ten lines:
//
//   columns
//   rows
//   4 lines of 3 numbers     the scanner's registered position and axes
//   4 lines of 4 numbers     the matrix that poses the points: three axes, then the translation
//   x y z intensity r g b    a line for each cell of the grid, in the scanner's own frame
//
// A beam that did not return has the position 0 0 0. Intensity and colour may be absent.
#pragma once

#include <memory>
#include <string_view>

#include "points/reader.h"

namespace ifcsdf::points {

/// Whether a file's first lines have the shape of a scan's header.
[[nodiscard]] bool starts_as_ptx(std::string_view text);

/// Poses the points, numbers their scans in an attribute `scan`, and skips missing returns.
[[nodiscard]] std::unique_ptr<Reader> open_ptx(Input input, const ReadOptions& options);

}  // namespace ifcsdf::points

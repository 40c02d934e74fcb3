// PCD, the format of the Point Cloud Library: a header in text that declares the fields, and then
// the points as lines of text, as packed records, or compressed.
#pragma once

#include <memory>
#include <string_view>

#include "points/reader.h"

namespace ifcsdf::points {

/// Whether a file's first lines are those of a PCD header.
[[nodiscard]] bool starts_as_pcd(std::string_view text);

[[nodiscard]] std::unique_ptr<Reader> open_pcd(Input input, const ReadOptions& options);

}  // namespace ifcsdf::points

// Point and ray files as delimited text: CSV, XYZ, PTS and their kin. The decoder turns bytes into
// UTF-8, the dialect is found from a sample of that, and then the reader splits and parses rows.
#pragma once

#include <memory>
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

[[nodiscard]] std::unique_ptr<Reader> open_text(Input input, const ReadOptions& options);

[[nodiscard]] std::unique_ptr<Writer> create_text(std::unique_ptr<ByteSink> sink,
                                                  WriteOptions options);

}  // namespace ifcsdf::points

// PLY, the Stanford polygon file format: a header in text, and then the items of each "element"
// that it declares, in text or in binary. Points are the items of the element "vertex". PLY's
// elements have nothing to do with those of a model.
#pragma once

#include <memory>
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

[[nodiscard]] std::unique_ptr<Reader> open_ply(Input input, const ReadOptions& options);

[[nodiscard]] std::unique_ptr<Writer> create_ply(std::unique_ptr<ByteSink> sink,
                                                 WriteOptions options);

}  // namespace ifcsdf::points

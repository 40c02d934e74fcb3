// NumPy's .npy format: a short header, and then the bytes of one array. It is described in the
// documentation of `numpy.lib.format`.
#pragma once

#include <memory>
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

[[nodiscard]] std::unique_ptr<Reader> open_npy(Input input, const ReadOptions& options);

[[nodiscard]] std::unique_ptr<Writer> create_npy(std::unique_ptr<ByteSink> sink,
                                                 WriteOptions options);

}  // namespace ifcsdf::points

// LAS, the format of laser scans, as in the ASPRS LAS Specifications 1.4 and 1.5.
//
//   | public header block | variable-length records | gap | points | extended records |
//
// A point is three scaled 32-bit integers, then the fields of its point format, then any "extra
// bytes", which one of the variable-length records describes. Labels go into extra bytes.
#pragma once

#include <memory>
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

[[nodiscard]] std::unique_ptr<Reader> open_las(Input input, const ReadOptions& options);

/// For rows from any other format.
[[nodiscard]] std::unique_ptr<Writer> create_las(std::unique_ptr<ByteSink> sink,
                                                 WriteOptions options);

/// For rows that were read from LAS, whose every byte it keeps.
[[nodiscard]] std::unique_ptr<Writer> create_las_copy(std::unique_ptr<ByteSink> sink,
                                                      WriteOptions options);

}  // namespace ifcsdf::points

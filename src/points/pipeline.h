// Streams a file through a query, as a pipeline of three stages that work at the same time. Rows
// keep their order, and at most three chunks are in memory.
//
//   read     | 1 | 2 | 3 | 4 |
//   answer       | 1 | 2 | 3 | 4 |
//   write            | 1 | 2 | 3 | 4 |     time ->
#pragma once

#include <functional>
#include "points/reader.h"
#include "points/writer.h"

namespace ifcsdf::points {

/// Has `answer` fill in each of the reader's chunks, and hands them to the writer, which may be
/// null. The output appears only once every row is written. `progress`, if set, hears the share of
/// the input that is done. Either callback may run on any thread, and may throw to stop the work.
void run_pipeline(Reader& reader, const std::function<void(Chunk&)>& answer, Writer* writer,
                  const std::function<void(double)>& progress);

}  // namespace ifcsdf::points

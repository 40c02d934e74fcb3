// A parallel loop over the rows of a chunk, in blocks of consecutive rows. It reports the same
// error for any number of threads.
#pragma once

#include <cstddef>
#include <functional>

namespace ifcsdf::points {

inline constexpr std::size_t rows_per_block = 8192;

/// Calls `work(first, last)` in parallel for each block of rows. If several calls throw, the
/// earliest block's exception is the one that leaves, whatever the number of threads.
void for_each_block(std::size_t rows, const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace ifcsdf::points

// A parallel loop that reports its progress, and that the caller can stop.
#pragma once

#include <algorithm>
#include <functional>

#include "base/parallel.h"

namespace ifcsdf {

/// Calls `work` in parallel for each index below `count`. If `progress` is set, that goes in rounds
/// of at least `least`, and it hears the share that is done after each. So it runs on the caller's
/// thread, and what it throws leaves no parallel loop half done.
template <class Work>
void in_rounds(std::size_t count, std::size_t least, const std::function<void(double)>& progress,
               const Work& work) {
  const std::size_t round = progress ? std::max(count / 50, least) : count;
  for (std::size_t first = 0; first < count; first += round) {
    const std::size_t last = std::min(first + round, count);
    for_each_index(first, last, [&](std::size_t index) {
      poll_interrupt();  // One task may hold a large share of the indices.
      work(index);
    });
    if (progress) progress(static_cast<double>(last) / static_cast<double>(count));
  }
}

}  // namespace ifcsdf

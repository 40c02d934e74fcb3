// Parallel loops. All of the library's threading goes through these, and so through TBB.
#pragma once

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cstddef>

#include "base/interruption.h"

namespace ifcsdf {

/// Calls `work` in parallel for each index from `first` up to `last`, unless it throws. A plain TBB
/// loop would return half done, with no sign of it, once a task that it runs in is cancelled.
template <class Work, class Partitioner = tbb::auto_partitioner>
void for_each_index(std::size_t first, std::size_t last, const Work& work,
                    const Partitioner& partitioner = {}) {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  const auto run = under_interrupt_check([&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end(); ++i) work(i);
  });
  if (first < last)
    tbb::parallel_for(tbb::blocked_range<std::size_t>{first, last}, run, partitioner, context);
}

/// Runs a TBB algorithm that takes no context of its own, so that it too runs to its end.
template <class Work>
void in_isolated_context(const Work& work) {
  for_each_index(0, 1, [&](std::size_t) { work(); });
}

/// Calls `work(first, last)` for runs that cover all of `count`, in parallel if they are several.
/// By default each run is a task.
template <class Work, class Partitioner = tbb::simple_partitioner>
void for_each_run(std::size_t count, std::size_t length, const Work& work,
                  const Partitioner& partitioner = {}) {
  if (count == 0) return;
  if (count <= length) return work(0, count);
  for_each_index(
      0, (count + length - 1) / length,
      [&](std::size_t run) { work(run * length, std::min((run + 1) * length, count)); },
      partitioner);
}

}  // namespace ifcsdf

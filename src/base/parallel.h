#pragma once

#include <oneapi/tbb/parallel_for.h>

#include <cstddef>

namespace ifcsdf {

/// Calls `work` in parallel for each index from `first` up to `last`, unless it throws. A plain TBB
/// loop would return half done, with no sign of it, once a task that it runs in is cancelled.
template <class Work, class Partitioner = tbb::auto_partitioner>
void for_each_index(std::size_t first, std::size_t last, const Work& work,
                    const Partitioner& partitioner = {}) {
  tbb::task_group_context context{tbb::task_group_context::isolated};
  tbb::parallel_for(first, last, work, partitioner, context);
}

}  // namespace ifcsdf

#include "points/blocks.h"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <exception>
#include <vector>

#include "base/parallel.h"

namespace ifcsdf::points {

void for_each_block(std::size_t rows, const std::function<void(std::size_t, std::size_t)>& work) {
  std::vector<std::exception_ptr> faults((rows + rows_per_block - 1) / rows_per_block);
  tbb::this_task_arena::isolate([&] {
    const auto run = [&](std::size_t block) {
      try {
        work(block * rows_per_block, std::min(rows, (block + 1) * rows_per_block));
      } catch (...) {
        faults[block] = std::current_exception();
      }
    };
    for_each_index(0, faults.size(), run);
  });
  for (const std::exception_ptr& fault : faults) {
    if (fault) std::rethrow_exception(fault);
  }
}

}  // namespace ifcsdf::points

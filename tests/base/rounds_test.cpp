#include "base/rounds.h"

#include <oneapi/tbb/global_control.h>

#include <stdexcept>

#include "ifcsdf/interrupt.h"
#include "support/catch.h"

namespace ifcsdf::test {

TEST_CASE("a loop with no progress to report stops at the next index when it is interrupted") {
  const tbb::global_control one_thread{tbb::global_control::max_allowed_parallelism, 1};
  int done = 0;
  const InterruptScope scope{[&] {
    if (done > 0) throw std::range_error{"stop"};
  }};
  CHECK_THROWS_AS(in_rounds(100'000, 256, nullptr, [&](std::size_t) { ++done; }), std::range_error);
  CHECK(done == 1);
}

}  // namespace ifcsdf::test

#include "geometry/bvh.h"

#include <algorithm>

#include "support/catch.h"
#include "support/random.h"

namespace ifcsdf::test {

TEST_CASE("a BVH finds each box that a query overlaps, once") {
  // The last is built in parallel.
  std::vector<Box> boxes(GENERATE(1, 9, 100, 40'000));
  Random random{3};
  // On a grid of odd and even numbers, so that padding changes no overlap. Many boxes are equal.
  const auto draw = [&](double offset) {
    const glm::dvec3 low = 4.0 * glm::round(random.point(8)) + offset;
    return Box{low, low + 2.0 * (1 + random.below(6))};
  };
  for (Box& box : boxes) box = draw(0);
  const Bvh bvh{boxes};
  for (int trial = 0; trial < 30; ++trial) {
    const Box query = trial == 0 ? bvh.bounds() : draw(1);
    std::vector<std::uint32_t> expected;
    for (std::uint32_t i = 0; i < boxes.size(); ++i) {
      if (boxes[i].overlaps(query)) expected.push_back(i);
    }
    std::vector<std::uint32_t> found;
    bvh.for_each_overlap(query, [&](std::uint32_t i) { found.push_back(i); });
    std::ranges::sort(found);
    REQUIRE(found == expected);
  }
}

}  // namespace ifcsdf::test

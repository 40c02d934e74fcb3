#include "geometry/surfaces/partition.h"

#include <algorithm>

#include "support/catch.h"
#include "support/random.h"

namespace ifcsdf::test {
namespace {

/// It is the true test only for a cell that is convex and counter-clockwise.
bool holds(const Cell& cell, glm::dvec2 p) {
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    if (wedge(cell[i] - cell[last], p - cell[last]) < 0) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("merging joins a row of squares, but not a corner") {
  const Cell first = rectangle({0, 1}, {0, 1});
  const Cell second = rectangle({1, 2}, {0, 1});
  const std::vector<Cell> row = merged({first, rectangle({2, 3}, {0, 1}), second});
  REQUIRE(row.size() == 1);
  CHECK(std::ranges::is_permutation(row[0], rectangle({0, 3}, {0, 1})));
  CHECK(merged({first, second, rectangle({0, 1}, {1, 2})}).size() == 2);
}

TEST_CASE("merged pieces of a partition cover what the pieces did, once") {
  Random random{GENERATE(range<std::uint64_t>(0, 20))};
  std::vector<Cut> cuts(30);
  for (Cut& cut : cuts) cut = {random.point(1), random.point(1)};
  std::vector<Cell> pieces;
  partition(rectangle({-1, 1}, {-1, 1}), cuts, 1e-7, [&](const Cell& cell, bool) {
    if (random.below(5) != 0) pieces.push_back(cell);
  });
  const std::vector<Cell> joined = merged(pieces);
  CHECK(joined.size() < pieces.size());
  for (int trial = 0; trial < 200; ++trial) {
    const glm::dvec2 p = random.point(1);
    const auto holds_p = [&](const Cell& cell) { return holds(cell, p); };
    REQUIRE(std::ranges::count_if(joined, holds_p) == std::ranges::count_if(pieces, holds_p));
  }
}

}  // namespace ifcsdf::test

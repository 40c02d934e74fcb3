#include "ifcsdf/grid.h"

#include <cmath>

#include "ifcsdf/error.h"
#include "support/catch.h"

namespace ifcsdf::test {

TEST_CASE("a grid holds the distance at each of its points, across batches") {
  const Scene ball{{{.solid = Sphere{1}}}};
  std::vector<double> shares;
  const DistanceGrid grid = distance_grid(
      ball, 0.01, {.bounds = Box{{0, -0.5, 0.1}, {0.9, 0.505, 1.3}}, .progress = [&](double share) {
                     shares.push_back(share);
                   }});
  REQUIRE(grid.shape == std::array<std::size_t, 3>{91, 102, 121});
  REQUIRE(grid.distance.size() == 91 * 102 * 121);
  double worst = 0;
  for (std::size_t i = 0; i < grid.shape[0]; ++i) {
    for (std::size_t j = 0; j < grid.shape[1]; ++j) {
      for (std::size_t k = 0; k < grid.shape[2]; ++k) {
        const glm::dvec3 point = glm::dvec3{0, -0.5, 0.1} + 0.01 * glm::dvec3{i, j, k};
        worst = std::max(worst, std::abs(grid(i, j, k) - (glm::length(point) - 1)));
      }
    }
  }
  CHECK(worst < 1e-5);
  REQUIRE(shares.size() == 2);
  CHECK(shares.back() == 1);
}

TEST_CASE("a grid covers the scene by default, with no layer for rounding error") {
  const Scene block{{{.solid = Block{{2.1, 0.6, 0.4}}}}};
  const DistanceGrid grid = distance_grid(block, 0.3);  // 2.1 / 0.3 is a little over 7.
  CHECK(grid.shape == std::array<std::size_t, 3>{8, 3, 3});
  CHECK(std::abs(grid(1, 1, 1) + 0.1) < 1e-5);
  CHECK(std::abs(grid(1, 1, 2) - 0.2) < 1e-5);
  CHECK(distance_grid(block, 1, {.bounds = Box{{0, 0, 2}, {0, 0, 2}}}).distance.size() == 1);
}

TEST_CASE("a grid that makes no sense is refused") {
  const Scene ball{{{.solid = Sphere{1}}}};
  CHECK_THROWS_WITH(distance_grid(Scene{}, 1), Says("bounds"));
  CHECK_THROWS_WITH(distance_grid(ball, 1, {.bounds = Box{{0, 0, 0}, {infinity, 1, 1}}}),
                    Says("bounds"));
  for (const double spacing : {0.0, -1.0, infinity, std::nan(""), 1e-9, 1e-320}) {
    CHECK_THROWS_WITH(distance_grid(ball, spacing), Says("spacing"));
  }
}

}  // namespace ifcsdf::test

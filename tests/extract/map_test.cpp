#include "ifcsdf/grid.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

const GridOptions square_metre{.bounds = Box{{0, 0, 0}, {1, 1, 0}}};

std::ptrdiff_t count_occupied(const Solid& solid, Interval heights = {0, 1}) {
  return std::ranges::count(occupancy_map(scene_of({solid}), 0.1, heights, square_metre).occupied,
                            1);
}

}  // namespace

TEST_CASE("a map holds what lies between its heights, however thin") {
  CHECK(count_occupied(cuboid({0.2, 0.3, -1}, {0.7, 0.6, 2})) == 15);
  CHECK(count_occupied(cuboid({-1, -1, 0.5}, {2, 2, 0.500002})) == 100);
  CHECK(count_occupied(rod({-1, 0.41, 0.9}, {2, 0.41, 0.9}, 1e-4)) == 10);
  CHECK(count_occupied(cuboid({-1, -1, -1}, {2, 2, 2})) == 100);
  CHECK(count_occupied(cuboid({-1, -1, -1}, {2, 2, 0})) == 0);  // A floor only touches.
  CHECK(count_occupied(cuboid({-1, -1, 1}, {2, 2, 2})) == 0);
  Mesh sheet{{{0.5, -1, -1}, {0.5, 2, -1}, {0.5, 2, 2}, {0.5, -1, 2}}};
  sheet.add_face(std::array{0U, 1U, 2U, 3U});
  CHECK(count_occupied(Solid::shell(sheet)) == 10);  // On the border of two columns of cells.
}

TEST_CASE("a map follows round solids and round holes") {
  const glm::dvec3 centre{0.513, 0.478, -0.2};
  const double radius = std::sqrt(0.5 * 0.5 - 0.2 * 0.2);  // Of the ball where the heights begin.
  const Solid slab = cuboid({-1, -1, 0.2}, {2, 2, 0.4});
  const OccupancyMap dome =
      occupancy_map(scene_of({ball(centre, 0.5)}), 0.02, {0, 1}, square_metre);
  const OccupancyMap holed =
      occupancy_map(scene_of({slab - rod(centre, centre + glm::dvec3{0, 0, 2}, radius)}), 0.02,
                    {0, 1}, square_metre);
  REQUIRE(dome.shape == std::array<std::size_t, 2>{50, 50});
  for (std::size_t i = 0; i < 50; ++i) {
    for (std::size_t j = 0; j < 50; ++j) {
      const glm::dvec2 away = glm::abs(0.02 * (glm::dvec2{i, j} + 0.5) - glm::dvec2{centre});
      CHECK(dome(i, j) == (glm::length(glm::max(away - 0.01, 0.0)) < radius));
      CHECK(holed(i, j) == (glm::length(away + 0.01) > radius));
    }
  }
}

TEST_CASE("a map or a grid that makes no sense, or would not fit, is refused") {
  const Scene scene = scene_of({cuboid({0, 0, 0}, {100, 100, 10})});
  CHECK_THROWS_WITH(occupancy_map(scene, 0.1, {1, 1}), Says("heights"));
  CHECK_THROWS_WITH(occupancy_map(scene, 0.1, {0, infinity}), Says("heights"));
  CHECK_THROWS_WITH(occupancy_map(scene, 1e-6, {0, 1}), Says("1e+07 GB") && Says("m would fit"));
  CHECK_THROWS_WITH(distance_grid(scene, 1e-3), Says("4e+05 GB") && Says("m would fit"));
}

}  // namespace ifcsdf::test

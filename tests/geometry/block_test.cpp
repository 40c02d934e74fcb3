#include "geometry/primitive_laws.h"

namespace ifcsdf::test {

TEST_CASE("a block's distance is that to a face, an edge or a corner") {
  const Block block{{1, 2, 4}};
  CHECK_THAT(block.distance({0.5, 1, 5}), Near(1));
  CHECK_THAT(block.distance({4, 6, 1}), Near(5));
  CHECK_THAT(block.distance({-1, -2, -2}), Near(3));
  CHECK_THAT(block.distance({0.25, 1, 2}), Near(-0.25));
  check_primitive_laws(block);
}

TEST_CASE("each face of a block shows the whole image") {
  const Block block{{1, 2, 4}};
  CHECK(maps_to(block, {0, 0.5, 1}, {0.75, 0.25}));
  CHECK(maps_to(block, {1, 0.5, 1}, {0.25, 0.25}));
  CHECK(maps_to(block, {0.1, 0, 1}, {0.1, 0.25}));
  CHECK(maps_to(block, {0.1, 2, 1}, {0.9, 0.25}));
  CHECK(maps_to(block, {0.1, 0.5, 4}, {0.1, 0.25}));
  CHECK(maps_to(block, {0.1, 0.5, 0}, {0.1, 0.75}));
}

}  // namespace ifcsdf::test

#include "geometry/primitive_laws.h"

namespace ifcsdf::test {

TEST_CASE("a cylinder's distance is that to its side, a cap or a rim") {
  const Cylinder cylinder{1, 4};
  CHECK_THAT(cylinder.distance({3, 4, 2}), Near(4));
  CHECK_THAT(cylinder.distance({0, 0, -2}), Near(2));
  CHECK_THAT(cylinder.distance({0, 4, 8}), Near(5));
  CHECK_THAT(cylinder.distance({0, 0, 2}), Near(-1));
  CHECK_THAT(cylinder.clip({{0.5, 0, -1}, {0, 0, 2}}).max, Near(2.5));
  check_primitive_laws(cylinder);
}

TEST_CASE("a cylinder's caps are cut from the square around them") {
  const Cylinder cylinder{2, 4};
  CHECK(maps_to(cylinder, {2, 0, 1}, {0.75, 0.25}));
  CHECK(maps_to(cylinder, {1, 1, 4}, {0.75, 0.75}));
  CHECK(maps_to(cylinder, {1, 1, 0}, {0.75, 0.25}));
}

}  // namespace ifcsdf::test

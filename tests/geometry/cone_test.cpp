#include "geometry/primitive_laws.h"

namespace ifcsdf::test {

TEST_CASE("a cone's distance is that to its side, base, rim or apex") {
  const Cone cone{3, 4};
  CHECK_THAT(cone.distance({3, 0, 4}), Near(2.4));
  CHECK_THAT(cone.distance({1, 1, -2}), Near(2));
  CHECK_THAT(cone.distance({0, 6, -4}), Near(5));
  CHECK_THAT(cone.distance({0, 0, 6}), Near(2));
  CHECK_THAT(cone.distance({0, 0, 3}), Near(-0.6));
  check_primitive_laws(cone);
}

TEST_CASE("a ray parallel to a cone's side crosses it once") {
  const Interval inside = Cone{1, 1}.clip({{0, 0, 0}, {-1, 0, 1}});
  CHECK_THAT(inside.min, Near(0));
  CHECK_THAT(inside.max, Near(0.5));
}

TEST_CASE("a cone squeezes the image towards its apex") {
  CHECK(maps_to(Cone{2, 4}, {-1, 0, 2}, {0.25, 0.5}));
  CHECK(maps_to(Cone{2, 4}, {1, 1, 0}, {0.75, 0.25}));
}

}  // namespace ifcsdf::test

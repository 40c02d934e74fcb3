#include "geometry/primitive_laws.h"

namespace ifcsdf::test {

TEST_CASE("a pyramid stands on the centre of its base") {
  const Pyramid pyramid{{6, 10}, 4};
  CHECK_THAT(pyramid.distance({3, 0, 4}), Near(2.4));
  CHECK_THAT(pyramid.distance({0, 0, 7}), Near(3));
  CHECK_THAT(pyramid.distance({-4, 7, -2}), Near(3));
  CHECK_THAT(pyramid.distance({0, 0, 0.5}), Near(-0.5));
  check_primitive_laws(pyramid);
  check_primitive_laws(Pyramid{{0.2, 3}, 5});
}

TEST_CASE("a pyramid's sides crop the image, and its base is turned") {
  const Pyramid pyramid{{4, 8}, 2};
  CHECK(maps_to(pyramid, {-1, 1, 1}, {0.375, 0.5}));
  CHECK(maps_to(pyramid, {1, 1, 1}, {0.625, 0.5}));
  CHECK(maps_to(pyramid, {0.5, -2, 1}, {0.625, 0.5}));
  CHECK(maps_to(pyramid, {0.5, 2, 1}, {0.375, 0.5}));
  CHECK(maps_to(pyramid, {1, 1, 0}, {0.25, 0.625}));
}

}  // namespace ifcsdf::test

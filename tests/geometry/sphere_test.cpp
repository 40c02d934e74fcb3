#include "geometry/primitive_laws.h"

namespace ifcsdf::test {

TEST_CASE("a sphere's distance is finite at its centre") {
  const Sphere sphere{2};
  CHECK_THAT(sphere.distance({3, 4, 0}), Near(3));
  CHECK_THAT(sphere.distance({0, 0, 0}), Near(-2));
  CHECK_THAT(glm::length(sphere.normal({0, 0, 0})), Near(1));
  check_primitive_laws(sphere);
}

TEST_CASE("a sphere's mapping is linear in latitude, with the seam at +y") {
  CHECK(maps_to(Sphere{2}, {-2, 0, 0}, {0.25, 0.5}));
  CHECK(maps_to(Sphere{2}, {0, -std::sqrt(3), 1}, {0.5, 0.5 + 1.0 / 6}));
}

}  // namespace ifcsdf::test

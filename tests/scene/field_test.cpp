#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("the distance changes no faster than the point moves") {
  const Scene scene = assorted_scene();
  Random random{21};
  std::vector<glm::dvec3> path{{0, 0, 0}};
  while (path.size() < 20'000) path.push_back(0.9995 * path.back() + 0.08 * random.in_ball());
  const std::vector<double> distances = scene.signed_distance(path);
  for (std::size_t i = 1; i < path.size(); ++i) {
    REQUIRE(std::abs(distances[i] - distances[i - 1]) <=
            glm::distance(path[i], path[i - 1]) + 1e-6);
  }
}

TEST_CASE("the gradient has length 1 away from the medial axis, and is the normal") {
  const Scene scene = assorted_scene();
  Random random{22};
  int smooth = 0;
  for (int i = 0; i < 500; ++i) {
    constexpr double step = 1e-5;
    const glm::dvec3 p = random.point(3);
    glm::dvec3 ahead{0};
    glm::dvec3 behind{0};
    for (int axis = 0; axis < 3; ++axis) {
      ahead[axis] =
          (scene.signed_distance(p + glm::dmat3{step}[axis]) - scene.signed_distance(p)) / step;
      behind[axis] =
          (scene.signed_distance(p) - scene.signed_distance(p - glm::dmat3{step}[axis])) / step;
    }
    if (glm::distance(ahead, behind) > 1e-2) continue;
    ++smooth;
    REQUIRE_THAT(glm::length((ahead + behind) / 2.0), Near(1, 1e-3));
    REQUIRE(glm::distance((ahead + behind) / 2.0, scene.nearest(std::array{p})[0].normal) < 1e-2);
  }
  CHECK(smooth > 490);
}

TEST_CASE("moving solids and points together changes nothing, even by 10,000 km") {
  Random random{23};
  const Placement far_away = random.placement(1e7);
  const Scene here = assorted_scene();
  const Scene there = assorted_scene(far_away);
  for (int i = 0; i < 500; ++i) {
    const Ray ray{random.point(3), random.direction()};
    REQUIRE_THAT(there.signed_distance(far_away.to_world(ray.origin)),
                 Near(here.signed_distance(ray.origin), 1e-7));
    const Hit hit = there.raycast({far_away.to_world(ray.origin), far_away.axes * ray.direction});
    REQUIRE(hit.element == here.raycast(ray).element);
    if (hit.element != no_element)
      REQUIRE_THAT(hit.distance, Near(here.raycast(ray).distance, 1e-5));
  }
}

TEST_CASE("marching finds what solving finds") {
  const Scene scene = assorted_scene();
  Random random{24};
  for (int i = 0; i < 3000; ++i) {
    const Ray ray{random.point(3), random.direction()};
    const Hit exact = scene.raycast(ray);
    const Hit marched = scene.raycast(ray, {RayMethod::march});
    REQUIRE(marched.element == exact.element);
    if (exact.element != no_element) REQUIRE_THAT(marched.distance, Near(exact.distance, 1e-7));
  }
}

}  // namespace ifcsdf::test

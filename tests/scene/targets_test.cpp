#include <hwy/targets.h>

#include "scene/index/scene_index.h"
#include "solid/measure.h"
#include "support/scenes.h"

namespace ifcsdf::test {

namespace {

/// Every instance in turn, in plain doubles, with the sign from membership.
double plain_distance(const Scene& scene, glm::dvec3 p) {
  const SceneIndex& index = SceneIndex::of(scene);
  double least = infinity;
  for (const Instance& instance : index.instances) {
    const Boundary& boundary = instance.part->boundary();
    const glm::dvec3 local = instance.local(p - index.origin);
    least = std::min(least, glm::distance(nearest_point(boundary, local).value().point, local) *
                                (boundary.csg.contains(local) ? -1 : 1));
  }
  return least;
}

bool is_same_hit(const Hit& a, const Hit& b) {
  return a.element == b.element &&
         (a.element == no_element ||
          std::abs(a.distance - b.distance) + glm::distance(a.normal, b.normal) < 1e-7);
}

template <class Check>
void for_each_target(const Check& check) {
  const std::int64_t supported = hwy::SupportedTargets();
  for (std::int64_t left = supported; left != 0; left &= left - 1) {
    // With all worse ones, as a target that is not compiled in falls back to the next.
    hwy::SetSupportedTargetsForTest(left);
    hwy::GetChosenTarget().Update(left);
    CAPTURE(hwy::TargetName(left & -left));
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(supported);
}

}  // namespace

TEST_CASE("on every instruction set, batches of points agree with plain doubles") {
  const Scene scene = assorted_scene();
  Random random{11};
  std::vector<glm::dvec3> points;
  for (int element = 0; element < static_cast<int>(scene.elements().size()); ++element) {
    for (const SurfacePoint& on : scene.sample(element, 150))
      points.push_back(on.point + 0.1 * random.in_ball());
  }
  for (int i = 0; i < 500; ++i) points.push_back(random.point(5));
  std::vector<double> expected;
  expected.reserve(points.size());
  for (const glm::dvec3& p : points) expected.push_back(plain_distance(scene, p));
  for_each_target([&] {
    const std::vector<double> distances = scene.signed_distance(points);
    const std::vector<std::uint8_t> inside = scene.contains(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      REQUIRE_THAT(distances[i], Near(expected[i]));
      REQUIRE((inside[i] == 1) == (expected[i] < 0));
    }
    for (std::size_t i = 0; i < points.size(); i += 10)
      REQUIRE_THAT(scene.signed_distance(points[i]), Near(expected[i]));
  });
}

TEST_CASE("on every instruction set, nearest points lie on the surface, along the gradient") {
  const Scene scene = assorted_scene();
  Random random{13};
  std::vector<glm::dvec3> points(3000);
  for (glm::dvec3& p : points) p = random.point(2.5);
  for_each_target([&] {
    const std::vector<SurfacePoint> feet = scene.nearest(points);
    for (std::size_t i = 0; i < points.size(); i += 5) {
      const SurfacePoint& foot = feet[i];
      REQUIRE_THAT(foot.distance, Near(plain_distance(scene, points[i])));
      REQUIRE(glm::distance(foot.point + foot.distance * foot.normal, points[i]) < 1e-7);
      const Scene alone = SceneIndex::of_element(scene, foot.element);
      REQUIRE_THAT(alone.signed_distance(foot.point), Near(0, 1e-5));
    }
  });
}

TEST_CASE("on every instruction set, packets and marching agree with single exact rays") {
  const Scene scene = assorted_scene();
  const glm::dvec3 eye{0.3, -9, 0.2};
  std::vector<glm::dvec3> directions;
  for (int row = 0; row < 40; ++row) {
    for (int column = 0; column < 501; ++column)
      directions.emplace_back(column / 800.0 - 0.31, 1, row / 64.0 - 0.31);
  }
  std::vector<Hit> expected;
  expected.reserve(directions.size());
  for (const glm::dvec3& direction : directions)
    expected.push_back(scene.raycast({eye, direction}));
  REQUIRE(std::ranges::count(expected, no_element, &Hit::element) < 18'000);
  const Vectors eyes{&eye.x, directions.size(), 0};
  for_each_target([&] {
    for (const RayMethod method : {RayMethod::exact, RayMethod::march}) {
      const std::vector<Hit> hits = scene.raycast(eyes, directions, {method});
      const std::vector<std::uint8_t> blocked = scene.occluded(eyes, directions, {method});
      int differing = 0;
      for (std::size_t i = 0; i < hits.size(); ++i) {
        const bool same = is_same_hit(hits[i], expected[i]) &&
                          (blocked[i] == 1) == (expected[i].element != no_element);
        differing += same ? 0 : 1;
      }
      REQUIRE(differing == 0);
    }
  });
}

TEST_CASE("on every instruction set, scattered rays find in the flat BVH what they find alone") {
  const Scene scene = assorted_scene();
  Random random{12};
  std::vector<glm::dvec3> origins(20'000);
  std::vector<glm::dvec3> directions(origins.size());
  std::vector<Hit> expected(origins.size());
  for (std::size_t i = 0; i < origins.size(); ++i) {
    origins[i] = random.point(3);
    directions[i] = random.in_ball();
    if (i % 5 == 0) directions[i][static_cast<int>(i % 3)] = 0;
    expected[i] = scene.raycast({origins[i], directions[i]});
  }
  REQUIRE(SceneIndex::of(scene).prepare_for_rays(1, RayMethod::exact) == nullptr);
  REQUIRE(SceneIndex::of(scene).prepare_for_rays(origins.size(), RayMethod::exact) != nullptr);
  REQUIRE(std::ranges::count(expected, no_element, &Hit::element) < 18'000);
  for_each_target([&] {
    CHECK(std::ranges::equal(scene.raycast(origins, directions), expected, is_same_hit));
  });
}

}  // namespace ifcsdf::test

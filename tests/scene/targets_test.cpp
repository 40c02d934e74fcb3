#include <hwy/targets.h>

#include "base/maths.h"
#include "scene/index/scene_index.h"
#include "scene/points/morton_curve.h"
#include "scene/points/point_kernels.h"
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
                                (boundary.csg->contains(local) ? -1 : 1));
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
      const Scene alone = scene.subset({foot.element});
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

TEST_CASE("on every instruction set, a sweep indoors has exact ranges, normals and coordinates") {
  const Scene round = scene_of({Cylinder{3, 10}});
  const Scene oblong = scene_of({Solid::extrusion(Profile::rectangle(4, 2), {0, 0, 10})});
  const glm::dvec3 station{0, 0, 5};
  std::vector<glm::dvec3> directions;
  for (const double slope : {-0.4, 0.0, 0.3}) {
    for (int i = 0; i < 1001; ++i) directions.emplace_back(at_angle(full_turn * i / 1001), slope);
  }
  const Vectors stations{&station.x, directions.size(), 0};
  for_each_target([&] {
    const std::vector<Hit> on_round = round.raycast(stations, directions);
    const std::vector<Hit> on_oblong = oblong.raycast(stations, directions);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      const glm::dvec3 d = directions[i];
      const double turn = std::fmod(static_cast<double>(i % 1001) / 1001 + 0.75, 1.0);
      REQUIRE_THAT(on_round[i].distance, Near(3 * glm::length(d)));
      REQUIRE(glm::distance(on_round[i].normal, {d.x, d.y, 0}) < 1e-9);
      REQUIRE(glm::distance(on_round[i].uv, {turn, 0.5 + 0.3 * d.z}) < 1e-9);

      // The outline runs counter-clockwise from (-2, 1).
      const bool at_end = std::abs(d.x) > 2 * std::abs(d.y);
      const glm::dvec3 p = station + d * (at_end ? 2 / std::abs(d.x) : 1 / std::abs(d.y));
      const double along = at_end ? (d.x < 0 ? 1 - p.y : 7 + p.y) : (d.y < 0 ? 4 + p.x : 10 - p.x);
      REQUIRE_THAT(on_oblong[i].distance, Near(glm::distance(p, station)));
      REQUIRE(glm::distance(on_oblong[i].uv, {along / 12, p.z / 10}) < 1e-9);
    }
  });
}

TEST_CASE("on every instruction set, each bit of a Morton key halves the longest side") {
  Random random{14};
  for (const glm::dvec3 size : {glm::dvec3{8, 7, 5}, {100, 30, 1}, {3, 500, 40}}) {
    std::vector<glm::dvec3> points(101);
    std::vector<std::uint32_t> expected;
    for (glm::dvec3& p : points) {
      Box cell{glm::dvec3{0}, size};
      p = random.point(cell.padded(0.5));
      std::uint32_t key = 0;
      for (int bit = 0; bit < MortonCurve::key_bits; ++bit) {
        int axis = 0;
        while (cell.size()[axis] < max_component(cell.size())) ++axis;
        const double middle = cell.centre()[axis];
        key = 2 * key + (p[axis] >= middle ? 1 : 0);
        (p[axis] >= middle ? cell.min : cell.max)[axis] = middle;
      }
      expected.push_back(key);
    }
    for_each_target([&] {
      std::vector<std::uint32_t> keys(points.size() + lane_capacity);
      PointKernels::best().find_keys(MortonCurve{{glm::dvec3{0}, size}}, points, keys.data());
      CHECK(std::equal(expected.begin(), expected.end(), keys.begin()));
    });
  }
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

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <thread>

#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("a point gets a state, and keeps its place if it has no answer") {
  const Scene scene = scene_of({Solid{}, cuboid({0, 0, 0}, {2, 2, 2})});
  const std::vector<glm::dvec3> points{
      {1, 1, 1}, {1, 1, 2.005}, {1, 1, 2.2}, {std::nan(""), 0, 0}, {1, 1, 3}, {infinity, 0, 0}};
  const std::vector<Label> labels = scene.classify(points, {.max_distance = 0.5});
  const std::array states{State::inside,  State::on,  State::outside,
                          State::invalid, State::far, State::invalid};
  for (std::size_t i = 0; i < points.size(); ++i) {
    CHECK(labels[i].state == states[i]);
    CHECK(labels[i].element == (i < 3 ? 1 : no_element));
  }
  CHECK_THAT(labels[0].distance, Near(-1));
  CHECK(std::isnan(labels[3].distance));
  CHECK(Scene{}.classify(points)[0].state == State::far);
  CHECK_THROWS_WITH(scene.classify(points, {.tolerance = -1}), Says("tolerance"));
}

TEST_CASE("the least signed distance names the element, and the first wins a tie") {
  const Scene scene = scene_of(
      {cuboid({0, 0, 0}, {1, 1, 1}), cuboid({2, 0, 0}, {3, 1, 1}), ball({3, 0.5, 0.5}, 0.4)});
  const std::vector<Label> labels = scene.classify(
      std::vector<glm::dvec3>{{1.5 + 4e-6, 0.5, 0.5}, {1.5 + 2e-5, 0.5, 0.5}, {2.99, 0.5, 0.5}});
  CHECK(labels[0].element == 0);
  CHECK(labels[1].element == 1);
  CHECK(labels[2].element == 2);
  CHECK_THAT(labels[2].distance, Near(-0.39));
}

TEST_CASE("in a chain of near ties, the first that ties with the least wins") {
  // The blocks' ends step by 8 µm, so only neighbours tie. Their starts set the order of the
  // search.
  std::array starts{0.0, -10.0, -20.0};
  do {
    const Scene scene =
        scene_of({cuboid({starts[0], 0, 0}, {1, 1, 1}), cuboid({starts[1], 0, 0}, {1 + 8e-6, 1, 1}),
                  cuboid({starts[2], 0, 0}, {1 + 16e-6, 1, 1})});
    for (const std::size_t count : {1, 64}) {
      for (const double x : {0.9, 1.1})
        CHECK(scene.classify(std::vector(count, glm::dvec3{x, 0.5, 0.5})).back().element == 1);
    }
  } while (std::ranges::prev_permutation(starts).found);
}

TEST_CASE("a point on a surface, an axis or a centre has finite answers") {
  const Scene scene =
      scene_of({Sphere{1}, rod({5, 0, 0}, {5, 0, 4}, 1), Solid{Cone{1, 1}}.placed({{10, 0, 0}})});
  const std::vector<glm::dvec3> points{{0, 0, 0}, {0, 0, 1}, {5, 0, 2}, {6, 0, 4}, {10, 0, 1}};
  const std::vector<SurfacePoint> found = scene.nearest(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    CHECK_THAT(found[i].distance, Near(std::array{-1, 0, -1, 0, 0}[i]));
    CHECK_THAT(glm::distance(found[i].point, points[i]), Near(-found[i].distance));
    CHECK_THAT(glm::length(found[i].normal), Near(1));
  }
}

TEST_CASE("points may be floats, with any strides") {
  const std::array<float, 6> columns{2, 0, 0, 3, 0, 4};
  const std::vector<double> distances =
      scene_of({Sphere{1}}).signed_distance({columns.data(), 2, 1, 2});
  CHECK_THAT(distances[0], Near(1));
  CHECK_THAT(distances[1], Near(4));
}

TEST_CASE("answers do not depend on the threads, the order or the batch") {
  Random random{31};
  std::vector<glm::dvec3> points(40'000);
  for (glm::dvec3& p : points) p = random.point(3);
  std::fill_n(points.begin(), 500, glm::dvec3{1, 1, 1});
  points[700] = {1e9, 0, 0};
  const auto classify_on = [&](int threads) {
    return tbb::task_arena{threads}.execute([&] { return assorted_scene().classify(points); });
  };
  const std::vector<Label> one = classify_on(1);
  const std::vector<Label> two = classify_on(2);
  const auto same = [](double margin) {
    return [=](const Label& a, const Label& b) {
      return std::abs(a.distance - b.distance) <= margin && a.element == b.element;
    };
  };
  CHECK(std::ranges::equal(one, two, same(0)));
  const std::vector<glm::dvec3> few{points.rend() - 1000, points.rend()};
  const std::vector<Label> backwards = assorted_scene().classify(few);
  CHECK(std::equal(backwards.rbegin(), backwards.rend(), one.begin(), same(1e-6)));
}

TEST_CASE("in a large batch each answer comes back to its own point") {
  const Scene scene = scene_of({ball({-2, 0, 0}, 1), ball({2, 0, 0}, 1)});
  Random random{33};
  // The last is more than is sorted at once.
  const std::size_t count = GENERATE(70'001, 4'300'000);
  std::vector<float> values(count + 2);  // Each starts a point.
  for (float& value : values) value = static_cast<float>(random.between(-3, 3));
  for (std::size_t i = 0; i < count; i += 997) values[i] = std::nanf("");
  const std::vector<double> distances = scene.signed_distance(Vectors{values.data(), count, 1});
  std::size_t right = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double expected =
        glm::length(glm::dvec3{std::abs(double{values[i]}) - 2, values[i + 1], values[i + 2]}) - 1;
    const bool same =
        std::isnan(expected) ? std::isnan(distances[i]) : std::abs(distances[i] - expected) < 1e-9;
    right += same ? 1 : 0;
  }
  CHECK(right == count);
}

TEST_CASE("points in a scanner's order keep their places, across jumps and gaps") {
  const Scene scene = scene_of({ball({0, 0, 0}, 1)});
  std::vector<glm::dvec3> points(30'011);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double turn = 1e-3 * static_cast<double>(i);
    points[i] = glm::dvec3{std::cos(turn), std::sin(turn), 0.1} * (i % 1013 < 5 ? 40.0 : 0.9);
    if (i % 641 < 2) points[i].z = std::nan("");
  }
  const std::vector<Label> labels = scene.classify(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    REQUIRE((labels[i].state == State::invalid) == (i % 641 < 2));
    if (i % 641 >= 2) REQUIRE_THAT(labels[i].distance, Near(glm::length(points[i]) - 1));
  }
}

TEST_CASE("a few points about a dense mesh find their faces, also where all are as near") {
  // A regular prism, whose corners are on the unit circle, from z = -1 to 1.
  constexpr std::uint32_t sides = 1000;
  constexpr double sector = 2 * pi / sides;
  Mesh mesh;
  std::vector<std::uint32_t> bottom;
  std::vector<std::uint32_t> top;
  for (std::uint32_t i = 0; i < sides; ++i) {
    for (const double z : {-1, 1})
      mesh.vertices.emplace_back(std::cos(i * sector), std::sin(i * sector), z);
    const std::uint32_t next = (i + 1) % sides;
    mesh.add_face(std::array{2 * i, 2 * next, 2 * next + 1, 2 * i + 1});
    bottom.push_back(2 * (sides - 1 - i));
    top.push_back(2 * i + 1);
  }
  mesh.add_face(bottom);
  mesh.add_face(top);
  const auto distance_of = [&](glm::dvec3 p) {
    const double turn = std::remainder(std::atan2(p.y, p.x) - sector / 2, sector);
    const double across = std::hypot(p.x, p.y) * std::cos(turn) - std::cos(sector / 2);
    const double along = std::hypot(p.x, p.y) * std::abs(std::sin(turn)) - std::sin(sector / 2);
    const glm::dvec2 past{across > 0 ? std::hypot(across, std::max(along, 0.0)) : across,
                          std::abs(p.z) - 1};
    return glm::length(glm::max(past, 0.0)) + std::min(std::max(past.x, past.y), 0.0);
  };
  const Scene scene = scene_of({Solid::shell(mesh)});
  Random random{35};
  for (int batch = 0; batch < 50; ++batch) {
    std::vector<glm::dvec3> points(40);
    for (glm::dvec3& p : points) p = random.point(1.2);
    points[0] = random.point(1e-4);
    const std::vector<SurfacePoint> feet = scene.nearest(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      REQUIRE_THAT(feet[i].distance, Near(distance_of(points[i])));
      REQUIRE_THAT(distance_of(feet[i].point), Near(0));
      REQUIRE_THAT(glm::distance(points[i], feet[i].point), Near(std::abs(feet[i].distance)));
    }
  }
}

TEST_CASE("a solid of many faces has the same exact boundary for any number of threads") {
  // A row of cubes that overlap by half, and so make one bar. It has more faces than a block.
  constexpr int cubes = 800;
  std::vector<Solid> row;
  row.reserve(cubes);
  for (int i = 0; i < cubes; ++i) row.push_back(cuboid({i, 0, 0}, {i + 2, 2, 2}));
  const Solid bar = Solid::union_of(row);
  Random random{36};
  const Box box{{0, 0, 0}, {cubes + 1, 2, 2}};
  std::vector<glm::dvec3> points(2000);
  for (glm::dvec3& p : points) p = random.point(box.padded(0.5));
  const auto measure_on = [&](int threads) {
    return tbb::task_arena{threads}.execute(
        [&] { return scene_of({bar}).signed_distance(points); });
  };
  const std::vector<double> distances = measure_on(2);
  CHECK(distances == measure_on(1));
  for (std::size_t i = 0; i < points.size(); ++i)
    REQUIRE_THAT(distances[i], Near(distance_to_box(box, points[i])));
}

TEST_CASE("many threads query one scene from its first use on") {
  Random random{32};
  std::vector<glm::dvec3> points(1000);
  for (glm::dvec3& p : points) p = random.point(3);
  const auto ask = [&](const Scene& scene) {
    std::vector<double> answers = scene.signed_distance(points);
    for (const Hit& hit : scene.raycast(points, points)) answers.push_back(hit.distance);
    answers.push_back(scene.bounds().max.x);
    return answers;
  };
  const Scene shared = assorted_scene();
  std::vector<std::vector<double>> answers(8);
  std::vector<std::thread> threads;
  threads.reserve(answers.size());
  for (std::vector<double>& mine : answers) threads.emplace_back([&] { mine = ask(shared); });
  for (std::thread& thread : threads) thread.join();
  CHECK(std::ranges::count(answers, ask(assorted_scene())) == 8);
}

TEST_CASE("a query in a task that is cancelled is still answered, and spoils no later one") {
  const Scene scene = scene_of({Solid{Sphere{1}}});
  const std::vector<glm::dvec3> origins(100'000, {0, 0, 3});
  const std::vector<glm::dvec3> directions(origins.size(), {0, 0, -1});
  std::vector<double> distances;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    distances = {scene.signed_distance(origins).back(),
                 scene.raycast(origins, directions).back().distance, scene.bounds().size().z};
  });
  distances.push_back(scene.raycast(origins, directions).back().distance);
  distances.push_back(scene.bounds().size().z);
  REQUIRE(distances.size() == 5);
  for (const double distance : distances) CHECK_THAT(distance, Near(2));
}

TEST_CASE("of two wide cylinders that lean a hair apart, the outer face counts") {
  constexpr double lean = 1e-5;
  glm::dmat4 shear{1};
  shear[2].y = lean;
  const Solid upright = Cylinder{.radius = 20, .height = 10};
  const Scene scene = scene_of({upright | upright.transformed(shear)});
  CHECK_THAT(scene.signed_distance({0, 21, 8}), Near(1 - 8 * lean, 1e-6));
  CHECK_THAT(scene.signed_distance({0, 19, 8}), Near(-1 - 8 * lean, 1e-6));
  CHECK_THAT(scene.signed_distance({0, -21, 8}), Near(1, 1e-6));
  CHECK_THAT(scene.signed_distance({0, -19, 8}), Near(-1, 1e-6));
}

TEST_CASE("samples spread evenly over a surface") {
  // By Archimedes, the top quarter of a sphere's height holds a quarter of its area.
  const Scene scene = scene_of({Solid{Sphere{1}} | cuboid({3, 0, -3}, {4, 1, -2})});
  const std::vector<SurfacePoint> points = scene.sample(0, 20'000, 1);
  const auto high =
      std::ranges::count_if(points, [](const SurfacePoint& on) { return on.point.z > 0.5; });
  CHECK_THAT(static_cast<double>(high) / 20'000, Near(half_turn / (4 * half_turn + 6), 0.01));
  CHECK_THAT(scene.signed_distance(points[0].point + 0.1 * points[0].normal), Near(0.1));
  CHECK_THROWS_WITH(scene.sample(1, 1), Says("no element 1"));
}

TEST_CASE("an element's box is tight after a turn and a cut") {
  const Scene scene = scene_of({rod({0, 0, 0}, {3, 0, 4}, 1),
                                ball({0, 0, 0}, 1) - Solid::half_space({0, 0, 0.6}, {0, 0, 1})});
  CHECK(glm::distance(scene.bounds(0).max, {3.8, 1, 4.6}) < 1e-9);
  CHECK(glm::distance(scene.bounds(1).min, {-0.8, -0.8, 0.6}) < 1e-6);
}

TEST_CASE("a turned cone's and a turned pyramid's boxes hold their bases and their tips") {
  const Placement leaning = Placement::from_axes({1, 0, 0}, {0.6, 0, 0.8}, {0.8, 0, -0.6});
  const Scene scene =
      scene_of({Solid{Cone{1, 5}}.placed(leaning), Solid{Pyramid{{2, 4}, 5}}.placed(leaning)});
  CHECK(glm::distance(scene.bounds(0).min, {0.2, -1, -0.6}) < 1e-9);
  CHECK(glm::distance(scene.bounds(0).max, {4, 1, 4}) < 1e-9);
  CHECK(glm::distance(scene.bounds(1).min, {0.2, -2, -0.6}) < 1e-9);
  CHECK(glm::distance(scene.bounds(1).max, {4, 2, 4}) < 1e-9);
}

}  // namespace ifcsdf::test

// Scenes from scenes, held against scenes that are built anew from the same solids.
#include <glm/ext/matrix_transform.hpp>

#include "scene/index/scene_index.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

Scene scattered_scene(Random& random, glm::dvec3 centre, int copies) {
  std::vector<Element> elements;
  for (int i = 0; i < copies; ++i) {
    const Placement where = Placement{centre} * random.placement(8);
    for (const Solid& solid : assortment()) elements.push_back({solid.placed(where)});
  }
  return Scene{std::move(elements)};
}

/// With so many rays that both take their flat BVHs.
void check_like_new(const Scene& derived, const std::vector<Solid>& solids, glm::dvec3 centre) {
  std::vector<Element> elements;
  elements.reserve(solids.size());
  for (const Solid& solid : solids) elements.push_back({solid});
  const Scene fresh{elements};
  REQUIRE(derived.elements().size() == solids.size());
  CHECK(glm::distance(derived.bounds().min, fresh.bounds().min) < 1e-6);
  CHECK(glm::distance(derived.bounds().max, fresh.bounds().max) < 1e-6);
  Random random{3};
  std::vector<glm::dvec3> points(20'000);
  std::vector<glm::dvec3> directions(points.size());
  for (glm::dvec3& p : points) p = centre + random.point(10);
  for (glm::dvec3& d : directions) d = random.direction();
  REQUIRE(SceneIndex::of(derived).prepare_for_rays(points.size(), RayMethod::exact) != nullptr);
  const std::vector<Hit> hits = derived.raycast(points, directions);
  const std::vector<Hit> right = fresh.raycast(points, directions);
  const std::span<const glm::dvec3> few = std::span{points}.first(300);
  const std::vector<Label> labels = derived.classify(few);
  const std::vector<Label> expected = fresh.classify(few);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const bool hits_alike = hits[i].element == right[i].element &&
                            !(std::abs(hits[i].distance - right[i].distance) > 1e-5);
    const bool is_alike =
        i >= few.size() || (labels[i].element == expected[i].element &&
                            std::abs(labels[i].distance - expected[i].distance) < 2e-5);
    wrong += hits_alike && is_alike ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK(std::ranges::count(right, no_element, &Hit::element) < std::ssize(right) - 20);
}

std::vector<Solid> solids_in(const Scene& scene) {
  std::vector<Solid> solids;
  for (const Element& element : scene.elements()) solids.push_back(element.solid);
  return solids;
}

}  // namespace

TEST_CASE("after any changes, a scene answers as one that is built anew") {
  const glm::dvec3 centre = GENERATE(glm::dvec3{0}, glm::dvec3{5e5, 5.4e6, 250});
  Random random{11};
  Scene scene = scattered_scene(random, centre, 4);
  std::vector<Solid> solids = solids_in(scene);
  for (int step = 0; step < 9; ++step) {
    std::vector<std::int32_t> chosen;
    for (std::int32_t i = 0; i < std::ssize(solids); ++i) {
      if (random.below(8) == 0) chosen.push_back(i);
    }
    if (step % 3 == 0) {
      const Placement motion = Placement{centre} * random.placement(2) * Placement{-centre};
      scene = scene.moved(chosen, motion.matrix());
      for (const std::int32_t i : chosen) solids[i] = solids[i].placed(motion);
    } else if (step % 3 == 1) {
      std::vector<std::int32_t> kept;
      std::vector<Solid> left;
      for (auto i = static_cast<std::int32_t>(solids.size()); i-- > 0;) {
        if (std::ranges::binary_search(chosen, i)) continue;
        kept.push_back(i);
        left.push_back(solids[i]);
      }
      scene = scene.subset(kept);
      solids = left;
    } else {
      const Scene more = scattered_scene(random, centre, 1);
      scene = scene.extended(more);
      std::ranges::copy(solids_in(more), std::back_inserter(solids));
    }
    CAPTURE(step);
    check_like_new(scene, solids, centre);
  }
}

TEST_CASE("a derived scene has the very parts of its original, and outlives it") {
  std::optional<Scene> scene =
      scene_of({cuboid({0, 0, 0}, {1, 1, 1}) - ball({1, 1, 1}, 0.5), ball({4, 0, 0}, 1)});
  const Part* part = SceneIndex::of(*scene).instances[0].part;
  const Scene twice = scene->subset({0, 0}).moved({1}, Placement{{0, 0, 5}}.matrix());
  scene.reset();
  CHECK(SceneIndex::of(twice).instances[0].part == part);
  CHECK(SceneIndex::of(twice).instances[1].part == part);
  CHECK_THAT(twice.signed_distance({1, 1, 1}), Near(0.5, 1e-5));
  CHECK_THAT(twice.signed_distance({1, 1, 6}), Near(0.5, 1e-5));
  CHECK_THAT(Scene{{twice.elements()[1]}}.signed_distance({1, 1, 6}), Near(0.5, 1e-5));
}

TEST_CASE("many small turns neither drift nor pile up") {
  Scene scene = scene_of({cuboid({1, 0, 0}, {2, 1, 1}), ball({0, 0, 9}, 1)});
  constexpr int steps = 20'000;
  const glm::dmat4 step = glm::rotate(glm::dmat4{1}, half_turn / steps, {0, 0, 1});
  for (int i = 0; i < steps; ++i) scene = scene.moved({0}, step);
  CHECK(glm::distance(scene.bounds(0).min, {-2, -1, 0}) < 1e-9);
}

TEST_CASE("an element that is moved far away is still hit, and so is the rest") {
  Random random{5};
  const Scene scene =
      scattered_scene(random, {0, 0, 0}, 3).extended(scene_of({ball({0, 0, 40}, 0.01)}));
  const Scene moved = scene.moved({0}, Placement{{2e5, 0, 0}}.matrix());
  const Hit hit = moved.raycast({{1e5, 3e4, 40}, {-1e5, -3e4, 0}});
  CHECK_THAT(hit.distance, Near(std::hypot(1e5, 3e4) - 0.01, 1e-3));
  const glm::dvec3 there = moved.sample(0, 1)[0].point;
  CHECK_THAT(moved.signed_distance(there), Near(0, 1e-5));
}

TEST_CASE("what is derived from a fused scene is fused, with the joints that it now has") {
  const Scene pair = scene_of({cuboid({0, 0, 0}, {1, 1, 1}), cuboid({1, 0, 0}, {2, 1, 1})}).fused();
  CHECK_THAT(pair.subset({1, 0}).signed_distance({1, 0.5, 0.5}), Near(-0.5));
  CHECK_THAT(pair.moved({1}, Placement{{0.2, 0, 0}}.matrix()).signed_distance({0.9, 0.5, 0.5}),
             Near(-0.1));
  CHECK_THAT(pair.extended(scene_of({cuboid({0, 0, 1}, {2, 1, 2})})).area(2), Near(8));
}

TEST_CASE("empty scenes can be derived, and derived from") {
  const Scene one = scene_of({ball({0, 0, 0}, 1)});
  CHECK(one.subset({}).bounds().empty());
  CHECK(one.subset({}).raycast({{0, 0, 5}, {0, 0, -1}}).element == no_element);
  CHECK_THAT(Scene{}.extended(one).signed_distance({3, 0, 0}), Near(2));
}

TEST_CASE("a change that makes no sense is refused") {
  const Scene scene = scene_of({ball({0, 0, 0}, 1), ball({3, 0, 0}, 1)});
  const std::array two{glm::dmat4{1}, glm::dmat4{1}};
  CHECK_THROWS_AS(scene.subset({2}), Error);
  CHECK_THROWS_AS(scene.moved({-1}, two[0]), Error);
  CHECK_THROWS_AS(scene.moved({0, 0}, two), Error);
  CHECK_THROWS_AS(scene.moved({0, 1, 0}, two), Error);
  for (const glm::dvec3 scale : {glm::dvec3{1.01}, {-1, 1, 1}, {NAN, 1, 1}})
    CHECK_THROWS_AS(scene.moved({0}, glm::scale(two[0], scale)), Error);
}

TEST_CASE("each ray may have its own maximum distance and radius") {
  const Scene wall = scene_of({cuboid({5, -9, -9}, {6, 9, 9})});
  Random random{2};
  const std::vector<glm::dvec3> origins(500, glm::dvec3{0});
  const std::vector<glm::dvec3> directions(500, glm::dvec3{2, 0, 0});
  std::vector<double> limits;
  std::vector<double> radii;
  for (std::size_t i = 0; i < origins.size(); ++i) {
    limits.push_back(3.25 + 0.5 * random.below(8));
    radii.push_back(i < 100 ? 1 : 0.5 * random.below(3));
  }
  const std::vector<Hit> plain = wall.raycast(origins, directions, {.max_distances = limits});
  const std::vector<Hit> balls =
      wall.raycast(origins, directions, {.max_distances = limits, .radii = radii});
  const auto blocked =
      wall.occluded(origins, directions, {.max_distances = limits, .radii = radii});
  const auto crossed = wall.crossings(origins, directions, {.max_distances = limits});
  for (std::size_t i = 0; i < origins.size(); ++i) {
    REQUIRE(plain[i].element == (limits[i] > 5 ? 0 : no_element));
    REQUIRE(crossed[i].size() == (limits[i] > 6 ? 2 : limits[i] > 5 ? 1 : 0));
    REQUIRE(blocked[i] == (limits[i] > 5 - radii[i] ? 1 : 0));
    REQUIRE((blocked[i] == 0 ? std::isinf(balls[i].distance)
                             : std::abs(balls[i].distance + radii[i] - 5) < 1e-4));
  }
  CHECK_THROWS_AS(wall.raycast(origins, directions, {.radii = std::span{radii}.first(3)}), Error);
}

TEST_CASE("nearest gives nothing for a point beyond the maximum distance") {
  const std::vector<glm::dvec3> points{{1.5, 0, 0}, {3, 0, 0}, {0.1, 0, 0}};
  const std::vector<SurfacePoint> feet = scene_of({ball({0, 0, 0}, 1)}).nearest(points, 0.6);
  CHECK_THAT(feet[0].point.x, Near(1));
  CHECK((feet[1].element == no_element && std::isinf(feet[1].distance)));
  CHECK_THAT(feet[2].distance, Near(-0.9));
}

}  // namespace ifcsdf::test

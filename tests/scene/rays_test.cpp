#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("a ray through a shared edge or a corner crosses once") {
  const Scene scene = scene_of({Pyramid{{2, 2}, 1}});
  for (const Ray& ray : {Ray{{0, 0, 2}, {0, 0, -1}}, Ray{{0.5, 0.5, 2}, {0, 0, -1}},
                         Ray{{-2, -2, 0.5}, {1, 1, 0}}}) {
    const std::vector<Hit> hits = crossings_of(scene, ray);
    REQUIRE(hits.size() == 2);
    CHECK(hits[0].entering);
    CHECK_FALSE(hits[1].entering);
  }
  CHECK(crossings_of(scene, {{-2, 0, 1}, {1, 0, 0}}).empty());
}

TEST_CASE("a room of separate walls leaks no ray through their joints") {
  const Scene room = scene_of({cuboid({-2, -1, -1}, {-1, 1, 1}), cuboid({1, -1, -1}, {2, 1, 1}),
                               cuboid({-1, -2, -1}, {1, -1, 1}), cuboid({-1, 1, -1}, {1, 2, 1}),
                               cuboid({-1, -1, -2}, {1, 1, -1}), cuboid({-1, -1, 1}, {1, 1, 2})});
  Random random{41};
  for (int i = 0; i < 2000; ++i) {
    const glm::dvec3 origin = random.point(0.9);
    glm::dvec3 joint = glm::sign(random.point(1));
    if (i % 2 == 0) joint[i % 3] = random.between(-1, 1);
    REQUIRE_THAT(room.raycast({origin, joint - origin}).distance,
                 Near(glm::distance(joint, origin), 1e-6));
  }
}

TEST_CASE("a ray that starts on a surface or inside says whether it enters or leaves") {
  const RayMethod method = GENERATE(RayMethod::exact, RayMethod::march);
  const Scene scene = scene_of({GENERATE(Solid{Sphere{1}}, cuboid({-1, -1, -1}, {1, 1, 1}))});
  const Ray ray{{-1, 0, 0}, {1, 0, 0}};
  CHECK_THAT(scene.raycast(ray, {method}).distance, Near(0));
  CHECK(scene.raycast(ray, {method}).entering);
  const Hit later = scene.raycast(ray, {method, 1e-3});
  CHECK_THAT(later.distance, Near(2));
  CHECK_FALSE(later.entering);
  CHECK_THAT(later.normal.x, Near(1));
  CHECK(scene.raycast(ray, {method, 1e-3, 1.999}).element == no_element);
}

TEST_CASE("a ray that grazes a face or crosses a thin plate finds it") {
  const RayMethod method = GENERATE(RayMethod::exact, RayMethod::march);
  const Solid ramp =
      Solid::extrusion(Profile::polygon(std::vector<glm::dvec2>{
                           {0, 0}, {100, 0}, {100, 50}, {-20, 50}, {-20, 20}, {50, 20}}),
                       {0, 0, 1});
  const glm::dvec3 origin{0, 1e-3, 0.5};
  const glm::dvec3 target{45, 18, 0.5};
  CHECK_THAT(scene_of({ramp}).raycast({origin, target - origin}, {method}).distance,
             Near(glm::distance(target, origin), 1e-6));
  CHECK_THAT(scene_of({rod({0, 500, 0}, {0, 500.001, 0}, 1)})
                 .raycast({{0, 0, 0}, {0, 1, 0}}, {method})
                 .distance,
             Near(500));
  CHECK_THAT(scene_of({Sphere{1}}).raycast({{-5, 1 - 5e-7, 0}, {1, 0, 0}}, {method}).distance,
             Near(5 - 1e-3, 1e-8));
  CHECK(scene_of({Sphere{1}}).raycast({{-5, 1 + 1e-6, 0}, {1, 0, 0}}, {method}).element ==
        no_element);
}

TEST_CASE("distances are lengths, and each ray keeps its place") {
  const std::vector<glm::dvec3> directions{
      {1e-200, 0, 0}, {0, 0, 0}, {1e200, 0, 0}, {0, 7, 0}, {std::nan(""), 1, 0}, {7, 0, 0}};
  const std::vector<glm::dvec3> origins(directions.size(), {-3, 0, 0});
  const Scene scene = scene_of({Sphere{1}});
  const std::vector<Hit> hits = scene.raycast(origins, directions);
  for (const int i : {0, 2, 5}) CHECK_THAT(hits[i].distance, Near(2));
  CHECK(hits[3].distance == infinity);
  CHECK((std::isnan(hits[1].distance) && std::isnan(hits[4].distance)));
  CHECK(scene.occluded(origins, directions) == std::vector<std::uint8_t>{1, 0, 1, 0, 0, 1});
  CHECK_THROWS_WITH(scene.raycast(origins, Vectors{directions}.slice(0, 2)), Says("as many"));
}

TEST_CASE("of faces that coincide, that of the first element is hit") {
  const Solid wide = cuboid({-2, -2, 0}, {2, 2, 1});
  const Solid round = rod({0, 0, 0}, {0, 0, 1 + 2e-6}, 1);
  CHECK(scene_of({wide, round}).raycast({{0, 0, 5}, {0, 0, -1}}).element == 0);
  CHECK(scene_of({round, wide}).raycast({{0, 0, -5}, {0, 0, 1}}).element == 0);
}

TEST_CASE("an extrusion's mapping runs round its outline and spans its caps") {
  const Scene scene = scene_of({Solid::extrusion(Profile::rectangle(4, 2), {0, 0, 2})});
  CHECK(glm::distance(scene.raycast({{1, -5, 0.5}, {0, 1, 0}}).uv, {5.0 / 12, 0.25}) < 1e-9);
  CHECK(glm::distance(scene.raycast({{1, 0.5, 5}, {0, 0, -1}}).uv, {0.75, 0.75}) < 1e-9);
}

}  // namespace ifcsdf::test

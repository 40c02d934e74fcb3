#include "scene/index/scene_index.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

Solid plate(double hole) {
  return cuboid({0, 0, 0}, {1, 1, 0.1}) - rod({0.5, 0.5, -1}, {0.5, 0.5, 1}, hole);
}

/// A prism about z, a metre high, whose sides touch a circle of radius 1.
Solid prism(int sides) {
  std::vector<glm::dvec2> corners(sides);
  for (int i = 0; i < sides; ++i) {
    const double angle = (2 * i + 1) * half_turn / sides;
    corners[i] = glm::dvec2{std::cos(angle), std::sin(angle)} / std::cos(half_turn / sides);
  }
  return Solid::extrusion(Profile::polygon(corners), {0, 0, 1});
}

/// Scattered rays, of which a batch must give what each gives alone.
void check_batch(const Scene& scene, std::size_t count, std::size_t step) {
  Random random{5};
  std::vector<glm::dvec3> origins(count);
  std::vector<glm::dvec3> directions(count);
  for (std::size_t i = 0; i < count; ++i) {
    origins[i] = random.point(scene.bounds().padded(0.5));
    directions[i] = random.in_ball();
    if (i % 7 == 0) directions[i][static_cast<int>(i % 3)] = 0;
  }
  const RayOptions options{.min_distance = 0.1, .max_distance = 4};
  const std::vector<Hit> hits = scene.raycast(origins, directions, options);
  const std::vector<std::uint8_t> blocked = scene.occluded(origins, directions, options);
  std::size_t met = 0;
  for (std::size_t i = 0; i < count; i += step) {
    const Hit alone = scene.raycast({origins[i], directions[i]}, options);
    REQUIRE(hits[i].element == alone.element);
    REQUIRE((blocked[i] == 1) == (alone.element != no_element));
    if (alone.element == no_element) continue;
    REQUIRE_THAT(hits[i].distance, Near(alone.distance));
    REQUIRE(glm::distance(hits[i].normal, alone.normal) < 1e-9);
    ++met;
  }
  CHECK(met > count / step / 20);
}

}  // namespace

TEST_CASE("solids that are made again from the same numbers share a part") {
  const Scene scene = scene_of({plate(0.2), plate(0.2).placed({{3, 0, 0}}), plate(0.21)});
  CHECK(SceneIndex::of(scene).parts.size() == 2);
  CHECK_THAT(scene.signed_distance({3.5, 0.5, 0.05}), Near(0.2));
}

TEST_CASE("solids that differ only in an operand's style do not") {
  const auto coloured = [](double red) {
    return cuboid({0, 0, 0}, {1, 1, 1}).styled({glm::dvec3{red, 0, 0}}) - ball({0, 0, 0}, 0.5);
  };
  CHECK(SceneIndex::of(scene_of({coloured(1), coloured(1), coloured(0.5)})).parts.size() == 2);
}

TEST_CASE("rays cross blocks, rectangles, triangles and hexagons as slabs, ties included") {
  const Solid wall = cuboid({0, 0, 0}, {3, 0.2, 2}) - cuboid({1, 0, 1}, {2, 0.2, 1.5});
  const Scene scene = scene_of({wall, wall, cuboid({0, 0, -1}, {3, 2, 0}),
                                prism(3).placed(Placement::from_axis({1, 2, 1}, {1, 2, 3})),
                                prism(6).placed({{2, 1, 0}}), prism(5).placed({{4, 0, 0}})});
  const FlatBvh* flat = SceneIndex::of(scene).prepare_for_rays(20'000, RayMethod::exact);
  REQUIRE(flat != nullptr);
  CHECK(2 * flat->slabs.size() > flat->items.size());
  check_batch(scene, 20'000, 1);
}

TEST_CASE("instances past the flat BVH's budget stay whole, and are still hit", "[slow]") {
  const Solid many = prism(1000);
  std::vector<Element> elements{{cuboid({-1, -1, -1}, {40, 40, 0}) - ball({0, 0, 0}, 0.5)}};
  for (int row = 0; row < 15; ++row) {
    for (int column = 0; column < 15; ++column)
      elements.push_back({many.placed({{2.5 * row, 2.5 * column, 0}})});
  }
  const Scene scene{std::move(elements)};
  const FlatBvh* flat = SceneIndex::of(scene).prepare_for_rays(300'000, RayMethod::exact);
  REQUIRE(flat != nullptr);
  CHECK(std::ranges::count_if(flat->items, &FlatBvh::Item::is_whole) == 15 * 15);
  check_batch(scene, 300'000, 101);
}

}  // namespace ifcsdf::test

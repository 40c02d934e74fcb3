// The distance of two solids, against closed forms and against a brute-force twin.

#include "scene/pair_support.h"

namespace ifcsdf::test {
namespace {

/// That the two points are what they are said to be, by the scene's own fields.
void check_points(const Solid& a, const Solid& b, const Proximity& found) {
  CHECK(found.lower_bound == found.distance);
  CHECK_THAT(glm::distance(found.point_a, found.point_b), Near(std::abs(found.distance), 1e-6));
  const double a_in_a = distance_to(a, found.point_a);
  const double b_in_b = distance_to(b, found.point_b);
  CHECK(std::max(a_in_a, b_in_b) < gap_accuracy);
  CHECK_THAT(std::min(distance_to(b, found.point_a), distance_to(a, found.point_b)),
             Near(found.distance, found.distance > gap_accuracy ? gap_accuracy : depth_accuracy));
}

/// Square to the axes at the origin, and then askew at survey coordinates.
void check_distance(const Solid& a, const Solid& b, double expected) {
  for (const Placement& frame : {Placement{}, Random{5}.placement(1e6)}) {
    CAPTURE(expected, frame.origin.x);
    const Scene scene = scene_of({a.placed(frame), b.placed(frame)});
    const double accuracy = expected < 0 ? depth_accuracy : gap_accuracy;
    CHECK_THAT(scene.distance(1, 0).distance, Near(expected, accuracy));
    const Proximity found = scene.distance(0, 1);
    CHECK_THAT(found.distance, Near(expected, accuracy));
    check_points(a.placed(frame), b.placed(frame), found);
  }
}

void check_against_twin(const Solid& a, const Solid& b, Random& random) {
  const double twin = std::min(least_by_sampling(a, b, random), least_by_sampling(b, a, random));
  const Proximity found = scene_of({a, b}).distance(0, 1);
  CHECK(found.distance <= twin + (twin > depth_accuracy ? gap_accuracy : depth_accuracy));
  // Nor is it too low, since its own points show it.
  if (std::isfinite(twin)) check_points(a, b, found);
}

}  // namespace

TEST_CASE("walls, openings and sleeves have the distances of their dimensions") {
  const Solid wall = cuboid({0, 0, 0}, {4, 0.2, 3});
  check_distance(wall, cuboid({3.95, 0, 0}, {8, 0.2, 3}), -0.05);
  check_distance(wall, cuboid({4, 0, 0}, {8, 0.2, 3}), 0);
  check_distance(wall, cuboid({4.03, 0.24, 0}, {8, 1, 3}), 0.05);
  check_distance(wall, wall, -0.1);
  const Solid window = cuboid({1, 0.05, 1}, {2, 0.15, 2});
  check_distance(wall - cuboid({1, -1, 1}, {2, 1, 2}), window, 0);
  check_distance(wall, window, -0.1);
  const auto pipe = [](double radius) { return rod({2, -1, 1}, {2, 1, 1}, radius); };
  check_distance(wall - pipe(0.1), pipe(0.1), 0);
  check_distance(wall - pipe(0.1), pipe(0.09), 0.01);
  check_distance(wall - pipe(0.1), pipe(0.105), -0.005);
  check_distance(pipe(0.1), rod({2.25, -3, 1}, {2.25, 3, 1}, 0.1), 0.05);
  check_distance(pipe(0.1), rod({2.19, -3, 1}, {2.19, 3, 1}, 0.1), -0.01);
}

TEST_CASE("round solids that nest, and solids within others, have their distances", "[slow]") {
  check_distance(ball({0, 0, 0}, 1), ball({0, 3, 4}, 2), 2);
  check_distance(ball({0, 0, 0}, 1), ball({0, 0.3, 0.4}, 0.1), -0.6);
  check_distance(cuboid({-1, -1, -1}, {1, 1, 1}) - ball({0, 0, 0}, 0.3), ball({0, 0, 0}, 0.25),
                 0.05);
  const Curve bend{Segment::arc({0.3, 0, 0}, {0.18, 0.24, 0}, {0, 0.3, 0})};
  check_distance(Solid::swept_disk(bend, 0.08, 0.06), Solid::swept_disk(bend, 0.05), 0.01);
  const Solid in_two = cuboid({0, 0, 0}, {9, 1, 1}) - cuboid({1, -1, -1}, {8, 2, 2});
  check_distance(in_two, cuboid({7, -2, -2}, {12, 3, 3}), -2);
}

TEST_CASE("a wall that runs into a round tower with an arch is deepest in its own middle") {
  const Solid tower = rod({0, 0, 0}, {0, 0, 4.8}, 1.35) - rod({0, 0, 0}, {0, 0, 4.8}, 1.05) -
                      rod({0, -2, 1.7}, {0, -0.5, 1.7}, 0.475) - rod({-2, 0, 4}, {0, 0, 4}, 0.36);
  check_distance(cuboid({-9, 0.47, 0}, {-0.85, 0.83, 3}), tower, -0.18);
}

TEST_CASE("a sheet overlaps a solid that it passes through") {
  check_distance(square_sheet(0.3), ball({0, 0, 0}, 0.5), -0.2);
  check_distance(square_sheet(0), cuboid({0, 0, 0}, {3, 3, 3}), 0);
  check_distance(square_sheet(0), square_sheet(0.25), 0.25);
  check_distance(square_sheet(0) - rod({0, 0, -1}, {0, 0, 1}, 0.3),
                 rod({0, 0, -1}, {0, 0, 1}, 0.28), 0.02);
}

TEST_CASE("random trees agree with a brute-force twin", "[slow]") {
  const Layout layout = GENERATE(Layout::general, Layout::grid, Layout::non_rigid);
  for (int seed = 0; seed < tree_count() / 2; ++seed) {
    CAPTURE(layout, seed);
    TreeMaker maker(seed, layout);
    Random random(seed);
    const Solid a = maker.tree(1 + seed % 3).solid;
    const glm::dvec3 shift = glm::round(random.point(1.1) * 4.0) / 4.0;
    check_against_twin(a, maker.tree(1 + seed % 2).solid.placed({shift}), random);
  }
}

TEST_CASE("sweeps and shells agree with a brute-force twin", "[slow]") {
  const std::vector<Solid> solids = assortment();
  const Scene scene = assorted_scene();
  for (int seed = 0; seed < tree_count(); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const int a = random.below(static_cast<int>(solids.size()));
    const int b = random.below(static_cast<int>(solids.size()));
    const Solid centred = solids[b].placed({-scene.bounds(b).centre()});
    const Placement near = Placement{scene.bounds(a).centre()} * random.placement(0.8);
    check_against_twin(solids[a], centred.placed(near), random);
  }
}

TEST_CASE("elements near a solid come nearest first") {
  const Placement far{{4e5, 6e6, 0}};
  const Scene scene = scene_of({ball({3, 0, 0}, 1).placed(far), ball({0, 1.5, 0}, 1).placed(far),
                                ball({0, 0, 9}, 1).placed(far)});
  const std::vector<Proximity> found = scene.within(ball({0, 0, 0}, 1).placed(far), 1);
  REQUIRE(found.size() == 2);
  CHECK((found[0].a == 1 && found[1].a == 0 && found[1].b == no_element));
  CHECK_THAT(found[0].distance, Near(-0.5, depth_accuracy));
  CHECK(glm::distance(found[1].point_a, far.origin + glm::dvec3{2, 0, 0}) < 0.005);
  CHECK_THROWS_WITH(scene.within(Solid::half_space({0, 0, 0}, {0, 0, 1})), Says("no bounds"));
}

}  // namespace ifcsdf::test

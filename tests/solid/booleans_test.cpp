#include "solid/boundary.h"
#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("a cut is measured to the boundary that survives") {
  CHECK_THAT(distance_to(cuboid({0, 0, 0}, {1, 1, 1}) - cuboid({0.5, 0.5, -1}, {2, 2, 2}),
                         {1.5, 1.5, 0.5}),
             Near(std::sqrt(1.25)));
  // The rim of a lens is a circle of radius 0.8.
  CHECK_THAT(distance_to(ball({-0.6, 0, 0}, 1) & ball({0.6, 0, 0}, 1), {0, 2, 0}), Near(1.2, 1e-6));
  CHECK_THAT(distance_to(ball({-0.6, 0, 0}, 1) | ball({0.6, 0, 0}, 1), {0, 0, 0}),
             Near(-0.8, 1e-6));
  // A hole of radius 0.6 through a unit ball ends at z = ±0.8.
  CHECK_THAT(distance_to(ball({0, 0, 0}, 1) - rod({0, 0, -2}, {0, 0, 2}, 0.6), {0, 0, 1.6}),
             Near(1, 1e-6));
}

TEST_CASE("a flush opening leaves no film") {
  const double gap = GENERATE(0.0, 5e-7, -5e-7);
  const Solid wall = cuboid({-2, 0, -2}, {2, 0.3, 2});
  for (const Solid& opening : {cuboid({-0.5, gap, -0.5}, {0.5, 0.3 - gap, 0.5}),
                               rod({0, gap, 0}, {0, 0.3 - gap, 0}, 0.5)}) {
    const Scene scene = scene_of({wall - opening});
    CHECK_THAT(scene.signed_distance({0, 0, 0}), Near(0.5, 1e-6));
    CHECK_THAT(scene.signed_distance({0.1, 0.3, 0}), Near(0.4, 1e-6));
    CHECK(scene.raycast({{0.1, -1, 0.1}, {0, 1, 0}}).element == no_element);
  }
}

TEST_CASE("a recess that stops short by more than the precision stays blind") {
  const Scene scene =
      scene_of({cuboid({-2, 0, -2}, {2, 0.3, 2}) - cuboid({-0.5, 1e-4, -0.5}, {0.5, 1, 0.5})});
  CHECK_THAT(scene.signed_distance({0, 0.1, 0}), Near(0.1 - 1e-4));
  CHECK_THAT(scene.signed_distance({0, 5e-5, 0}), Near(-5e-5));
}

TEST_CASE("an operand about as thin as the precision leaves the face that it lies on") {
  constexpr double precision = 1e-5;
  const Solid beam = cuboid({0, 0, 0}, {40, 1, 1});
  const Placement placement = Random{5}.placement(1);
  int wrong = 0;
  for (const double thickness : {1e-6, 5e-6, 9.7e-6, 1.03e-5, 1.4e-5, 1.9e-5, 2.3e-5, 3e-5}) {
    for (double offset = -3.37e-5; offset < 1.5e-5; offset += 2.1e-6) {
      const double from = 40 + offset;
      const double to = from + thickness;
      for (const Solid& plate :
           {cuboid({from, 0, 0}, {to, 1, 1}), cuboid({from, 0.2, 0.3}, {to, 0.7, 0.9}),
            rod({from, 0.5, 0.5}, {to, 0.5, 0.5}, 0.3)}) {
        for (const Solid& solid : {beam - plate, beam | plate, plate | beam}) {
          const Scene scene = scene_of({solid.placed(placement)}, precision);
          const Ray ray{placement.to_world({41, 0.45, 0.55}), -placement.axes[0]};
          // A face that is lost, or counted twice, changes the volume by more than 1.
          const bool is_right =
              std::abs(scene.volume(0).value_or(0) - 40) < 0.01 &&
              std::abs(scene.raycast(ray).distance - 1) < 5e-5 &&
              std::abs(scene.signed_distance(ray.origin) - 1) < 5e-5 &&
              std::abs(scene.signed_distance(placement.to_world({39.9, 0.45, 0.55})) + 0.1) < 5e-5;
          if (!is_right && ++wrong < 9) UNSCOPED_INFO(thickness << " thick, at " << offset);
        }
      }
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("an operand that is repeated counts once") {
  const auto new_bar = [] {
    return Solid::swept_disk(
        {Segment::line({0, 0, 0}, {2, 0, 0}), Segment::line({2, 0, 0}, {2, 3, 0})}, 0.1);
  };
  const Solid bar = new_bar();
  const Solid block = cuboid({-1, -1, -1}, {4, 4, 1});
  Solid bars = bar;
  Solid bored = block;
  for (int i = 0; i < 100; ++i) {
    bars = bars | new_bar();
    bored = bored - new_bar();
  }
  const std::size_t leaves = Csg{bar, default_precision}.leaves().size();
  REQUIRE(Csg{bars, default_precision}.leaves().size() == leaves);
  REQUIRE(Csg{bored, default_precision}.leaves().size() == leaves + 1);
  CHECK_THAT(scene_of({bars}).volume(0).value_or(0), WithinRel(0.05 * half_turn, 1e-5));
  CHECK_THAT(scene_of({bored}).volume(0).value_or(0), WithinRel(50 - 0.05 * half_turn, 1e-6));
  CHECK(scene_of({bars - bar}).bounds().empty());
}

TEST_CASE("many operands that coincide make no more patches than two") {
  const Solid block = cuboid({-1, -1, 0}, {1, 1, 1});
  const Solid drill = rod({0.1, 0, -1}, {0, 0.2, 2}, 0.5);
  Solid drilled = block;
  Solid rods = drill;
  for (int i = 0; i < 30; ++i) {
    drilled = drilled - drill.placed({{1e-9 * i, 0, 0}});
    rods = rods | drill.placed({{1e-9 * i, 0, 0}});
  }
  const auto patches_of = [](const Solid& solid) {
    return Boundary{solid, default_precision}.patches.size();
  };
  CHECK(patches_of(drilled) <= patches_of(block - drill - drill.placed({{1e-9, 0, 0}})));
  CHECK(patches_of(rods) <= patches_of(drill | drill.placed({{1e-9, 0, 0}})));
  const double section = half_turn * 0.25;
  CHECK_THAT(scene_of({drilled}).volume(0).value_or(0),
             WithinRel(4 - section * std::sqrt(9.05) / 3, 1e-5));
  CHECK_THAT(scene_of({rods}).volume(0).value_or(0), WithinRel(section * std::sqrt(9.05), 1e-5));
}

TEST_CASE("faces buried in a union are no surface") {
  const Scene scene = scene_of({cuboid({0, 0, 0}, {1, 1, 1}) | cuboid({1, 0, 0}, {2, 1, 1})});
  CHECK_THAT(scene.signed_distance({1, 0.5, 0.5}), Near(-0.5));
  CHECK_THAT(scene.raycast({{0.5, 0.5, 0.5}, {1, 0, 0}}).distance, Near(1.5));
  CHECK_THAT(scene.area(0), Near(10));
  CHECK_THAT(distance_to(rod({0, 0, 0}, {0, 0, 2}, 1) | rod({0, 0, 2}, {0, 0, 4}, 1), {0, 0, 2}),
             Near(-1));
  CHECK_THAT(scene_of({ball({0, 0, 0}, 1) | ball({0, 0, 0}, 1)}).area(0),
             WithinRel(4 * half_turn, 1e-4));
}

TEST_CASE("a cut that takes all or nothing leaves no sliver") {
  const Solid cube = cuboid({0, 0, 0}, {1, 1, 1});
  CHECK_THAT(scene_of({cube - Solid::half_space({9, 9, 0}, {0, 0, 1})}).area(0), Near(6));
  for (const Solid& nothing :
       {cube - Solid::half_space({9, 9, 1}, {0, 0, 1}), cube & cuboid({1, 0, 0}, {2, 1, 1}),
        rod({0.5, 0.5, 0}, {0.5, 0.5, 1}, 0.5) - cube,
        ball({0.5, 0.5, 0.5}, 0.5) - rod({0.5, 0.5, 0}, {0.5, 0.5, 1}, 0.5)}) {
    const Scene scene = scene_of({nothing});
    CHECK(scene.bounds().empty());
    CHECK(scene.signed_distance({0.5, 0.5, 0.5}) == infinity);
  }
}

TEST_CASE("tangent faces keep their cusps") {
  const Scene scene = scene_of({cuboid({-1, -1, 0}, {1, 1, 2}) - rod({0, 0, 0}, {0, 0, 2}, 1)});
  CHECK_THAT(scene.signed_distance({2, 1e-3, 1}), Near(1));
  CHECK_THAT(scene.signed_distance({0, 0, 1}), Near(1));
  CHECK_THAT(scene.signed_distance({0, 0, 3}), Near(std::sqrt(2), 1e-6));
  CHECK_THAT(scene.signed_distance({0.9, 0.9, 1}), Near(-0.1));
}

TEST_CASE("two equal rods that cross have the area of the Steinmetz solid") {
  const Scene scene = scene_of({rod({-2, 0, 0}, {2, 0, 0}, 1) & rod({0, -2, 0}, {0, 2, 0}, 1)});
  CHECK_THAT(scene.area(0), WithinRel(16, 1e-5));
  CHECK_THAT(scene.signed_distance({0, 0, 3}), Near(2, 1e-6));
  CHECK_THAT(scene.signed_distance({3, 3, 0}), Near(std::sqrt(8), 1e-6));
  CHECK(glm::distance(scene.bounds().max, {1, 1, 1}) < 1e-5);
}

TEST_CASE("a polygon-bounded half-space cuts only inside its prism") {
  const Solid cutter =
      Solid::half_space({0, 0, 1}, {0, 0, -1}) & Solid::prism(Profile::rectangle(2, 9));
  const Solid wall = cuboid({-4, 0, 0}, {4, 1, 3}) - cutter;
  CHECK_THAT(distance_to(wall, {0, 0.5, 1.5}), Near(0.5));
  CHECK_THAT(distance_to(wall, {2.5, 0.5, 2}), Near(-0.5));
}

TEST_CASE("hundreds of openings that touch and overlap all cut") {
  Solid wall = cuboid({0, 0, 0}, {102, 0.3, 3});
  for (int i = 0; i < 200; ++i) {
    wall = wall - cuboid({1 + 0.5 * i, 0, 1}, {1.5 + 0.5 * i + (i % 3 == 0 ? 0.25 : 0), 0.3, 2});
  }
  const Scene scene = scene_of({wall});
  CHECK_THAT(scene.signed_distance({50, 0.15, 1.5}), Near(0.5));
  CHECK_THAT(scene.raycast({{1.5, 0.15, 1.5}, {1, 0, 0}}).distance, Near(99.5));
  CHECK_THAT(scene.area(0), Near(2 * (306 - 100) + 0.3 * (210 + 202), 1e-6));
}

TEST_CASE("a chain of a thousand clippings makes a prism of a thousand sides") {
  constexpr int sides = 1000;
  Solid solid = cuboid({-2, -2, 0}, {2, 2, 4});
  for (int i = 0; i < sides; ++i) {
    const glm::dvec3 outward = Circle{1}.point(2 * half_turn * (i * 37 % sides) / sides);
    solid = solid - Solid::half_space(outward, -outward);
  }
  const Scene scene = scene_of({solid});
  const double perimeter = 2 * sides * std::tan(half_turn / sides);
  CHECK_THAT(scene.signed_distance({0, 0, 2}), Near(-1));
  CHECK_THAT(scene.area(0), Near(5 * perimeter, 1e-4));
}

TEST_CASE("a very long chain is built and freed with no deep recursion") {
  Solid solid = cuboid({0, 0, 0}, {1, 1, 1});
  const Solid elsewhere = cuboid({5, 5, 5}, {6, 6, 6});
  for (int i = 0; i < 100'000; ++i) solid = solid - elsewhere;
  CHECK_THAT(distance_to(solid, {0.5, 0.5, 0.5}), Near(-0.5));
}

TEST_CASE("a solid that doubles itself again and again meets a limit") {
  const auto double_up = [] {
    Solid solid = Sphere{1};
    for (int i = 0; i < 64; ++i) solid = solid | solid.placed({{1, 0, 0}});
  };
  CHECK_THROWS_WITH(double_up(), Says("limit"));
}

}  // namespace ifcsdf::test

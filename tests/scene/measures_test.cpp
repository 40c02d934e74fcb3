// Volumes, areas and centroids, against closed forms and against counts of cells.

#include "ifcsdf/interrupt.h"
#include "ifcsdf/rooms.h"
#include "solid/random_tree.h"

namespace ifcsdf::test {
namespace {

void check_measures(const Solid& solid, double volume, double area) {
  const Scene scene = scene_of({solid.placed(Random{3}.placement(1e6))});
  CHECK_THAT(scene.volume(0).value_or(0), WithinRel(volume, 1e-5));
  CHECK_THAT(scene.area(0), WithinRel(area, 1e-5));
}

}  // namespace

TEST_CASE("primitives and sweeps have the measures of their formulas") {
  check_measures(Block{{1, 2, 3}}, 6, 22);
  check_measures(Sphere{2}, 32 * half_turn / 3, 16 * half_turn);
  check_measures(Cone{3, 4}, 12 * half_turn, 24 * half_turn);
  check_measures(Pyramid{{6, 6}, 4}, 48, 96);
  check_measures(Solid::revolution(Profile::circle(1), {-3, 0}, {0, 1}, 2 * half_turn),
                 6 * half_turn * half_turn, 12 * half_turn * half_turn);
  check_measures(
      Solid::swept_disk({Segment::line({0, 0, 0}, {2, 0, 0}), Segment::line({2, 0, 0}, {2, 3, 0})},
                        0.1),
      0.05 * half_turn, 1.02 * half_turn);
  // The perimeter of an ellipse with semi-axes 2 and 1 is 8 E(3/4).
  const glm::dmat4 stretch{glm::dmat3{2, 0, 0, 0, 1, 0, 0, 0, 1}};
  check_measures(Solid{Cylinder{1, 1}}.transformed(stretch), 2 * half_turn,
                 4 * half_turn + 9.688448220547675);
}

TEST_CASE("faces that booleans trim along curves are measured exactly") {
  const Solid along_x = rod({-2, 0, 0}, {2, 0, 0}, 1);
  const Solid along_y = rod({0, -2, 0}, {0, 2, 0}, 1);
  SECTION("Steinmetz's solid") { check_measures(along_x & along_y, 16.0 / 3, 16); }
  SECTION("a cross, whose middle counts once") {
    check_measures(along_x | along_y, 8 * half_turn - 16.0 / 3, 20 * half_turn - 16);
  }
  SECTION("Viviani's solid") {
    check_measures(ball({0, 0, 0}, 1) & rod({0.5, 0, -2}, {0.5, 0, 2}, 0.5),
                   2 * (half_turn - 4.0 / 3) / 3, 2 * half_turn);
  }
  SECTION("a thin plate with a hole") {
    check_measures(cuboid({0, 0, 0}, {9, 4, 0.001}) - rod({3, 1, -1}, {3, 1, 1}, 0.5),
                   0.001 * (36 - half_turn / 4), 72.026 - half_turn / 2 + 0.001 * half_turn);
  }
}

TEST_CASE("a measure that is interrupted, wherever that is, is right when it is asked again",
          "[slow]") {
  const Solid solid = rod({-2, 0, 0}, {2, 0, 0}, 1) & rod({0, -2, 0}, {0, 2, 0}, 1);
  int interruptions = 0;
  for (int allowed = 0;; allowed = 2 * allowed + 1, ++interruptions) {
    const Scene scene = scene_of({solid});
    int polls = 0;
    const auto check = [&] {
      if (polls++ == allowed) throw std::range_error{"stop"};
    };
    try {
      const InterruptScope scope{check};
      static_cast<void>(scene.volume(0));
      break;
    } catch (const std::range_error&) {
      CHECK_THAT(scene.volume(0).value_or(0), WithinRel(16.0 / 3, 1e-5));
    }
  }
  CHECK(interruptions > 4);
}

TEST_CASE("a cut that is filled again leaves each face once") {
  const Solid cube = cuboid({0, 0, 0}, {1, 1, 1});
  const Solid notch = cuboid({0.5, 0.5, 0}, {1, 1, 1});
  check_measures((cube - notch) | notch, 1, 6);
}

TEST_CASE("random trees of blocks on a grid have the measures of their cells") {
  constexpr double side = 0.25;
  for (int seed = 0; seed < tree_count(); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Solid solid;
    std::vector<std::pair<Box, bool>> steps;
    for (int i = 0; i < 7; ++i) {
      const glm::dvec3 low = side * glm::floor(random.point({{0, 0, 0}, {3, 3, 3}}));
      const Box box{low, low + side * glm::floor(random.point({{1, 1, 1}, {4, 4, 4}}))};
      const bool adds = steps.emplace_back(box, i == 0 || random.below(2) == 0).second;
      solid = adds ? solid | cuboid(box.min, box.max) : solid - cuboid(box.min, box.max);
    }
    const auto is_full = [&](glm::dvec3 p) {
      bool full = false;
      for (const auto& [box, adds] : steps) full = box.contains(p) ? adds : full;
      return full;
    };
    double volume = 0;
    double area = 0;
    for (int i = 0; i < 216; ++i) {
      const glm::dvec3 p = side * (glm::dvec3{glm::ivec3{i % 6, i / 6 % 6, i / 36}} + 0.5);
      if (!is_full(p)) continue;
      volume += side * side * side;
      for (int k = 0; k < 6; ++k)
        area += is_full(p + glm::dmat3{k < 3 ? side : -side}[k % 3]) ? 0 : side * side;
    }
    const Scene scene = scene_of({solid});
    CHECK_THAT(scene.volume(0).value_or(0), Near(volume));
    CHECK_THAT(scene.area(0), Near(area));
  }
}

TEST_CASE("what two random solids share and what they do not add up") {
  const Layout layout = GENERATE(Layout::general, Layout::grid, Layout::non_rigid);
  for (int seed = 0; seed < tree_count() / 4; ++seed) {
    CAPTURE(layout, seed);
    TreeMaker maker(seed, layout);
    const Solid a = maker.tree(2).solid;
    const Solid b = maker.tree(1).solid;
    const Scene scene = scene_of({a, a & b, a - b});
    const auto volume = [&](std::int32_t i) { return scene.volume(i).value_or(0); };
    CHECK_THAT(volume(1) + volume(2), Near(volume(0), 1e-5 * volume(0) + 1e-7));
  }
}

TEST_CASE("a centroid is that of the volume, or of a sheet's area") {
  Mesh square{{{0, 0, 5}, {2, 0, 5}, {2, 2, 5}, {0, 2, 5}}};
  square.add_face(std::vector<std::uint32_t>{0, 1, 2, 3});
  const Scene scene = scene_of({ball({7, 0, 0}, 1) - Solid::half_space({0, 0, 0}, {0, 0, 1}),
                                cuboid({0, 0, 0}, {1, 1, 1}) | cuboid({3, 0, 0}, {6, 1, 1}),
                                Solid::shell(square),
                                {}});
  const auto is_at = [&](std::int32_t i, glm::dvec3 expected) {
    return glm::distance(scene.centroid(i).value_or(glm::dvec3{99}), expected) < 1e-6;
  };
  CHECK(is_at(0, {7, 0, 3.0 / 8}));
  CHECK(is_at(1, {3.5, 0.5, 0.5}));
  CHECK(is_at(2, {1, 1, 5}));
  CHECK_THAT(scene.area(2), Near(4));
  CHECK_FALSE(scene.volume(2));
  CHECK_FALSE(scene.centroid(3));
}

TEST_CASE("a point's storey is its space's, or else the one below it") {
  Model rooms;
  rooms.scene = Scene{{{.solid = cuboid({0, 0, 0}, {4, 4, 6}), .storey = "Ground"}}};
  rooms.storeys = {{"Ground", 0}, {"First", 3}};
  const std::vector<glm::dvec3> points{
      {1, 1, 5}, {4.005, 1, 1}, {4.1, 1, 5}, {9, 9, 2.995}, {9, 9, -1}};
  std::vector<std::pair<int, int>> found;
  for (const auto& [space, storey] : locate(rooms, points)) found.emplace_back(space, storey);
  CHECK(found == std::vector<std::pair<int, int>>{{0, 0}, {0, 0}, {-1, 1}, {-1, 1}, {-1, -1}});
}

}  // namespace ifcsdf::test

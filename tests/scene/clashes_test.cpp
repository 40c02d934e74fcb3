// The kind of each clash and the move that frees it, against closed forms and a brute-force twin.

#include <oneapi/tbb/global_control.h>

#include "scene/pair_support.h"

namespace ifcsdf::test {
namespace {

using Kinds = std::vector<std::string>;

std::vector<std::string> kinds_of(const std::vector<Clash>& clashes) {
  std::vector<std::string> kinds;
  kinds.reserve(clashes.size());
  for (const Clash& clash : clashes) {
    kinds.push_back(std::to_string(clash.a) + std::to_string(clash.b) + ' ' +
                    std::string{to_string(clash.kind)});
  }
  return kinds;
}

Kinds kinds_of(const Solid& a, const Solid& b, const ClashOptions& options = {}) {
  return kinds_of(scene_of({a, b}).clashes(options));
}

/// 300 mm square and 4 m long, of sheet steel 1 mm thick.
Solid duct_along_x() {
  return cuboid({-2, -0.15, -0.15}, {2, 0.15, 0.15}) -
         cuboid({-3, -0.149, -0.149}, {3, 0.149, 0.149});
}

Placement quarter_turn() { return {{0, 0, 0}, {{0, 1, 0}, {-1, 0, 0}, {0, 0, 1}}}; }

/// By sampling, which knows nothing of the searches, and by a new search, which sees thin things.
void check_is_freed(const Solid& a, const Solid& b, glm::dvec3 move, Random& random) {
  const Solid moved = a.placed({move});
  CHECK(std::min(least_by_sampling(moved, b, random), least_by_sampling(b, moved, random)) >
        -2 * depth_accuracy);
  CHECK(kinds_of(moved, b, {.tolerance = 2 * depth_accuracy}).empty());
}

/// Square to the axes at the origin, and then askew at survey coordinates.
void check_move(const Solid& a, const Solid& b, double shortest) {
  Random random{3};
  for (const Placement& frame : {Placement{}, Random{5}.placement(1e6)}) {
    CAPTURE(shortest, frame.origin.x);
    const std::vector<Clash> clashes = scene_of({a.placed(frame), b.placed(frame)}).clashes();
    REQUIRE(clashes.size() == 1);
    CHECK(glm::length(clashes[0].move) > shortest - depth_accuracy);
    CHECK(glm::length(clashes[0].move) < 1.1 * shortest);
    check_is_freed(a, b, clashes[0].move * frame.axes, random);
  }
}

}  // namespace

TEST_CASE("clashes are listed by kind, worst first") {
  Mesh mesh;
  add_box(mesh, {0, 0, 0}, {1, 1, 1});
  const Scene scene = scene_of({cuboid({0, 0, 0}, {1, 1, 1}),
                                Solid::shell(mesh),
                                cuboid({5, 0, 0}, {6, 1, 1}),
                                cuboid({5.98, 0, 0}, {7, 1, 1}),
                                cuboid({7.0005, 0, 0}, {8, 1, 1}),
                                ball({8.53, 0.5, 0.5}, 0.5),
                                square_sheet(9),
                                square_sheet(9),
                                {}});
  CHECK(kinds_of(scene.clashes()) == Kinds{"01 duplicate", "23 overlap", "67 duplicate"});
  CHECK(kinds_of(scene.clashes({.clearance = 0.05})).back() == "45 gap");
  CHECK(kinds_of(scene.clashes({.touching = true})).back() == "34 touch");
  CHECK(kinds_of(scene.clashes({.tolerance = 0.025})) == Kinds{"01 duplicate", "67 duplicate"});
  CHECK(kinds_of(scene.clashes({.clearance = -0.03})) == Kinds{"01 duplicate", "67 duplicate"});
  CHECK(kinds_of(scene.clashes({.between = std::vector{3}})) == Kinds{"32 overlap"});
  CHECK(scene.clashes({.between = std::vector{3}, .against = std::vector{4, 5}}).empty());
  CHECK(scene.distance(0, 8).distance == infinity);
  CHECK_THROWS_WITH(scene.clashes({.between = std::vector{9}}), Says("no element 9"));
  CHECK_THROWS_WITH(scene.clashes({.tolerance = -1}), Says("tolerance"));
}

TEST_CASE("solids that differ a little are no duplicates") {
  const Solid slab = cuboid({0, 0, 0}, {5, 5, 0.2});
  const Solid other =
      GENERATE_REF(slab.placed({{0.001, 0, 0}}), slab - rod({1, 2, -1}, {1, 2, 1}, 0.01),
                   slab - ball({1, 2, 0.1}, 0.02));
  CHECK(kinds_of(scene_of({slab, other}).clashes()) == std::vector<std::string>{"01 overlap"});
}

TEST_CASE("what passes through another overlaps it, however thin and at any clearance") {
  const ClashOptions options{.clearance = GENERATE(0.0, -0.05)};
  const Kinds overlap{"01 overlap"};
  CHECK(kinds_of(duct_along_x(), duct_along_x().placed(quarter_turn()), options) == overlap);
  const Solid pipe = rod({0, 0, -1}, {0, 0, 1}, 0.05) - rod({0, 0, -2}, {0, 0, 2}, 0.0495);
  CHECK(kinds_of(pipe, cuboid({-1, -1, 0}, {1, 1, 0.0008}), options) == overlap);
  const Placement upright{{0, 0, 0}, {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}};
  CHECK(kinds_of(square_sheet(0), square_sheet(0).placed(upright), options) == overlap);
}

TEST_CASE("a pair touches only if a nudge of the tolerance parts it") {
  const Solid plate = cuboid({0, 0, 0}, {1, 1, 0.0016});
  CHECK(kinds_of(plate, plate.placed({{0.5, 0, 0}})) == Kinds{"01 overlap"});
  CHECK(kinds_of(plate, plate.placed({{0.5, 0, 0.0008}})).empty());
  CHECK(kinds_of(plate, plate.placed({{0.9992, 0, 0}})).empty());
  CHECK(kinds_of(duct_along_x(), duct_along_x().placed({{3.9995, 0, 0}})).empty());
  const Solid wall = cuboid({-1, -1, 0}, {1, 1, 0.2}) - rod({0, 0, -1}, {0, 0, 1}, 0.05);
  for (const double interference : {0.0, 0.0004, 0.0008})
    CHECK(kinds_of(wall, rod({0, 0, -1}, {0, 0, 1}, 0.05 + interference)).empty());
  CHECK(kinds_of(wall, rod({0, 0, -1}, {0, 0, 1}, 0.0512)) == Kinds{"01 overlap"});
}

TEST_CASE("the move is the shortest in plain cases", "[slow]") {
  check_move(duct_along_x(), duct_along_x().placed(quarter_turn()), 0.3);
  check_move(ball({0, 0, 0}, 1), ball({0, 0.3, 0.4}, 0.2), 0.7);
  check_move(rod({-1, 0, 0}, {1, 0, 0}, 0.1), rod({0, -1, 0.05}, {0, 1, 0.05}, 0.03), 0.08);
  const Solid wall = cuboid({0, 0, 0}, {4, 0.2, 3});
  const auto pipe = [](double x, double z) { return rod({x, -2, z}, {x, 2, z}, 0.05); };
  check_move(pipe(2, 2.6), wall, 0.45);
  check_move(pipe(2.08, 1.5), wall - cuboid({1.9, -1, 1.4}, {2.1, 1, 1.6}), 0.03);
  check_move(pipe(2.012, 1.516), wall - pipe(2, 1.5), 0.02);
  const Solid beam = cuboid({-3, -0.1, -0.2}, {3, 0.1, 0.2}) -
                     cuboid({-4, 0.004, -0.19}, {4, 1, 0.19}) -
                     cuboid({-4, -1, -0.19}, {4, -0.004, 0.19});
  check_move(pipe(0, 0.05), beam, 0.2);
}

TEST_CASE("a move always frees its pair", "[slow]") {
  const Layout layout = GENERATE(Layout::general, Layout::grid, Layout::non_rigid);
  const std::vector<Solid> solids = assortment();
  const Scene scene = assorted_scene();
  int overlaps = 0;
  for (int seed = 0; seed < tree_count(); ++seed) {
    CAPTURE(layout, seed);
    TreeMaker maker(seed, layout);
    Random random(seed + 1000 * static_cast<int>(layout));
    const auto pick = [&](int choice) {
      const int index = random.below(static_cast<int>(solids.size()));
      if (choice == 0) return solids[index].placed({-scene.bounds(index).centre()});
      return choice == 1 ? duct_along_x().placed(random.placement(0.2)) : maker.tree(choice).solid;
    };
    const Solid a = pick(seed % 4);
    const Solid b = pick(seed / 4 % 4).placed({glm::round(random.point(0.4) * 4.0) / 4.0});
    for (const Clash& clash : scene_of({a, b}).clashes()) {
      ++overlaps;
      CHECK(glm::length(clash.move) > -clash.distance - depth_accuracy);
      check_is_freed(a, b, clash.move, random);
    }
  }
  CHECK(overlaps > tree_count() / 3);
}

TEST_CASE("congruent pairs each get their own points and move") {
  const Solid plate = cuboid({0, 0, 0}, {1, 1, 0.1}) - rod({0.2, 0.2, -1}, {0.2, 0.2, 1}, 0.05);
  const Solid stud = rod({0.6, 0.5, 0}, {0.6, 0.5, 0.3}, 0.1) - ball({0.6, 0.5, 0.3}, 0.05);
  const std::array depths{0.02, 0.02, 0.0205, 0.02};
  std::vector<Placement> frames;
  std::vector<Solid> solids;
  Random random{8};
  for (const double depth : depths) {
    Placement& frame = frames.emplace_back(random.placement(100));
    if (frames.size() == depths.size()) frame.axes[0] = -frame.axes[0];
    solids.insert(solids.end(),
                  {plate.placed(frame), stud.placed({{0, 0, 0.1 - depth}}).placed(frame)});
  }
  std::vector<Element> elements(solids.size());
  for (std::size_t i = 0; i < solids.size(); ++i) elements[i].solid = solids[i];
  const std::vector<Clash> clashes = Scene{elements}.clashes();
  REQUIRE(clashes.size() == depths.size());
  for (const Clash& clash : clashes) {
    const double depth = depths.at(clash.a / 2);
    CHECK(clash.b == clash.a + 1);
    CHECK_THAT(clash.distance, Near(-depth, depth_accuracy));
    CHECK(glm::distance(clash.move, -depth * frames[clash.a / 2].axes[2]) < depth_accuracy);
    CHECK(distance_to(solids[clash.a], clash.point_a) < gap_accuracy);
    CHECK(distance_to(solids[clash.b], clash.point_b) < gap_accuracy);
  }
}

TEST_CASE("clashes are the same on one thread, and a caller can stop the search") {
  const auto distances = [] {
    std::vector<double> all;
    for (const Clash& clash : assorted_scene().clashes({.clearance = 1}))
      all.insert(all.end(), {clash.distance, clash.point_a.x});
    return all;
  };
  const std::vector<double> on_all = distances();
  CHECK(on_all.size() > 10);
  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  CHECK(distances() == on_all);
  CHECK_THROWS_WITH(assorted_scene().clashes({.progress = [](double) { throw Error{"stop"}; }}),
                    "stop");
}

TEST_CASE("a large ball in its seat only touches it") {
  CHECK(kinds_of(ball({0, 0, 0}, 60) - ball({0, 0, 0}, 50), ball({0, 0, 0}, 50)).empty());
}

TEST_CASE("a pair that reaches the work limit is listed with its bounds", "[slow]") {
  // A ball that is too large for its seat ties everywhere, and no facets settle such a large one.
  const Scene scene =
      scene_of({ball({0, 0, 0}, 60) - ball({0, 0, 0}, 50), ball({0, 0, 0}, 50.002)});
  const std::vector<Clash> clashes = scene.clashes();
  REQUIRE(clashes.size() == 1);
  CHECK(clashes[0].lower_bound < -0.003);
  CHECK_THAT(clashes[0].distance, Near(-0.002, depth_accuracy));
}

}  // namespace ifcsdf::test

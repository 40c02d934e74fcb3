#include "ifcsdf/align.h"

#include <fmt/format.h>

#include "align/diagnosis.h"
#include "ifcsdf/scan.h"
#include "scan/open_sides.h"
#include "support/scenes.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

using Points = std::vector<glm::dvec3>;

/// A floor, a ceiling, and the walls at y = 0, y = size.y, x = 0 and x = size.x.
std::vector<Element> plain_room(glm::dvec3 size) {
  const auto [x, y, z] = std::array{size.x, size.y, size.z};
  return {{cuboid({0, 0, -0.2}, {x, y, 0})}, {cuboid({0, 0, z}, {x, y, z + 0.2})},
          {cuboid({0, -0.2, 0}, {x, 0, z})}, {cuboid({0, y, 0}, {x, y + 0.2, z})},
          {cuboid({-0.2, 0, 0}, {0, y, z})}, {cuboid({x, 0, 0}, {x + 0.2, y, z})}};
}

/// With a partition, a column and a plinth, so that it has no symmetry.
std::vector<Element> workshop() {
  std::vector<Element> elements = plain_room({7, 4.5, 2.8});
  elements.push_back({cuboid({2.5, 0, 0}, {2.62, 2, 2.8})});
  elements.push_back({rod({5, 3, 0}, {5, 3, 2.8}, 0.2)});
  elements.push_back({cuboid({0, 3.3, 0}, {1.5, 4.5, 0.6})});
  return elements;
}

const Points workshop_stations{{1.2, 2.2, 1.5}, {4.8, 1.4, 1.5}};

Points scan_of(const std::vector<Element>& elements, const Points& stations,
               std::uint64_t count = 40'000, double noise = 0.002) {
  return scan(Scene{elements}, {stations, count, noise}).points;
}

Placement level_frame(double angle, glm::dvec3 origin) {
  return Placement::from_axes(origin, {0, 0, 1}, {std::cos(angle), std::sin(angle), 0});
}

Points moved(const glm::dmat4& matrix, Points points) {
  for (glm::dvec3& point : points) point = matrix * glm::dvec4{point, 1};
  return points;
}

double largest_gap(const Points& a, const Points& b) {
  double gap = 0;
  for (std::size_t i = 0; i < std::min(a.size(), b.size()); ++i)
    gap = std::max(gap, glm::distance(a[i], b[i]));
  return gap;
}

}  // namespace

TEST_CASE("a cluttered scan at survey coordinates is aligned, though a wall is out of place") {
  std::vector<Element> built = workshop();
  built[6].solid = built[6].solid.placed({{0.04, 0, 0}});
  built.push_back({cuboid({3.5, 3.4, 0}, {4.4, 4.1, 1.1})});
  built.push_back({cuboid({5, 0, 0.3}, {6, 0.05, 1.5})});
  const Points truth = scan_of(built, workshop_stations);
  Random random{GENERATE(1U, 2U)};
  const glm::dmat4 away = level_frame(random.between(0, 7), {4.5e5, 5.6e6, 310}).matrix();
  Points points = moved(away, truth);
  for (int i = 0; i < 300; ++i) points.push_back(points[0] + random.point(i % 2 == 0 ? 9 : 1e7));
  points.emplace_back(infinity);

  for (const Points& stations : {Points{}, moved(away, workshop_stations)}) {
    const Alignment found = align(Scene{workshop()}, points, {.stations = stations});
    CHECK(largest_gap(moved(found.matrix, points), truth) < 0.002);
    CHECK(found.fit > 0.85);
    CHECK(found.fit < 0.97);
    CHECK(found.start_fit == 0);
    CHECK(found.next_best_fit < found.fit);
    CHECK(found.loose.empty());
    REQUIRE(found.warnings.size() == 1);
    CHECK_THAT(found.warnings[0], Says("left out 1 of the points"));
  }
}

TEST_CASE("a slight tilt is undone, and a large one needs six degrees of freedom") {
  const Scene scene{workshop()};
  const Points truth = scan_of(workshop(), workshop_stations);
  const Points tumbled = moved(Random{3}.placement(30).matrix(), truth);
  CHECK(largest_gap(moved(align(scene, tumbled, {.dof = 6}).matrix, tumbled), truth) < 0.002);
  CHECK_THROWS_WITH(align(scene, tumbled), Says("try --dof 6"));

  const glm::dmat4 tilt = Placement::from_axis({}, {std::tan(0.5 * degree), 0, 1}).matrix();
  const Alignment found = align(scene, moved(tilt, truth));
  CHECK(largest_gap(moved(found.matrix * tilt, truth), truth) < 0.002);
  REQUIRE(found.warnings.size() == 1);
  CHECK_THAT(found.warnings[0], Says("tilted by 0.50°"));
}

TEST_CASE("a scan that is mirrored, or on its side, is named so", "[slow]") {
  const Scene scene{workshop()};
  const Points truth = scan_of(workshop(), workshop_stations);
  const auto turned = [&](const glm::dmat3& axes) { return moved(glm::dmat4{axes}, truth); };
  CHECK_THROWS_WITH(align(scene, turned({0, 1, 0, 1, 0, 0, 0, 0, 1})), Says("mirror"));
  CHECK_THROWS_WITH(align(scene, turned({1, 0, 0, 0, 0, -1, 0, 1, 0})),
                    Says("on its side") && Says("--dof 6"));
}

TEST_CASE("surroundings, and what is not built yet, do not count against a pose", "[slow]") {
  std::vector<Element> design = workshop();
  design.push_back({cuboid({0, 0, 0}, {7, 4.5, 0.015})});
  std::vector<Element> built = workshop();
  built.erase(built.begin() + 1, built.begin() + 3);
  built.push_back({cuboid({-15, -15, -1}, {22, 20, -0.5})});
  const Points truth =
      scan_of(built, {{1.2, 2.2, 1.5}, {4.8, 1.4, 1.5}, {3, -5, 1}, {11, 8, 1}}, 200'000);
  const Points points = moved(level_frame(2, {9, -4, 1}).matrix(), truth);
  const Alignment found = align(Scene{design}, points);
  CHECK(found.fit < 0.5);
  CHECK(largest_gap(moved(found.matrix, points), truth) < 0.005);
}

TEST_CASE("a symmetric room has two poses, until a start or a detail chooses") {
  std::vector<Element> room = plain_room({6, 4, 2.8});
  const Points stations{{2, 1.5, 1.5}};
  const glm::dmat4 away = level_frame(2, {9, -4, 1}).matrix();
  const Points truth = scan_of(room, stations);
  const Points points = moved(away, truth);
  CHECK_THROWS_WITH(align(Scene{room}, points),
                    Says("two poses") && Says("--transform") && Says("Pose 2 is"));
  CHECK_THROWS_WITH(align(Scene{room}, points, {.start = glm::dmat4{1}}), Says("two poses"));

  const glm::dmat4 rough = level_frame(0.1, {0.6, -0.5, 0.2}).matrix() * glm::inverse(away);
  const Alignment found = align(Scene{room}, points, {.start = rough});
  CHECK(largest_gap(moved(found.matrix, points), truth) < 0.002);
  CHECK_THAT(found.next_best_fit, Near(found.fit, 0.01));

  room.push_back({cuboid({1, 0, 0}, {1.4, 0.2, 2.8})});
  const Points with_pier = scan_of(room, stations);
  CHECK(largest_gap(moved(align(Scene{room}, moved(away, with_pier)).matrix * away, with_pier),
                    with_pier) < 0.002);
}

TEST_CASE("a floor is not taken for its slab's underside, nor a wall for its far face") {
  // With no ceiling, only the low plinth and the walls' extent tell the height.
  std::vector<Element> yard = workshop();
  yard.erase(yard.begin() + 1);
  const Points truth = scan_of(yard, workshop_stations);
  Random random{4};
  for (int i = 0; i < 3; ++i) {
    const Points points = moved(level_frame(i + 0.3, random.point(9)).matrix(), truth);
    CHECK(largest_gap(moved(align(Scene{yard}, points).matrix, points), truth) < 0.002);
  }
}

TEST_CASE("a corridor leaves the pose loose along it, where the start then holds") {
  std::vector<Element> corridor = plain_room({30, 2, 2.6});
  corridor.push_back({cuboid({0, 0, 2.1}, {30, 0.6, 2.6})});
  Points truth = scan_of(corridor, {{14, 1.2, 1.4}, {17, 1.2, 1.4}});
  std::erase_if(truth, [](glm::dvec3 point) { return std::abs(point.x - 15) > 6; });
  const Points points = moved(Placement{{3, 0.4, -0.3}}.matrix(), truth);

  const Alignment found = align(Scene{corridor}, points);
  REQUIRE(found.loose.size() == 1);
  CHECK(glm::distance(found.loose[0], {1, 0, 0}) < 1e-3);
  CHECK_THAT(found.warnings.at(0), Says("loose along (1, 0, 0)"));
  CHECK(glm::distance(glm::dvec2{found.matrix[3].y, found.matrix[3].z}, {-0.4, 0.3}) < 0.002);

  const glm::dmat4 matrix = align(Scene{corridor}, points, {.start = glm::dmat4{1}}).matrix;
  CHECK(glm::distance(glm::dvec3{matrix[3]}, {0, -0.4, 0.3}) < 0.002);
}

TEST_CASE("a round hall's heading is found from its few details", "[slow]") {
  const std::vector<Element> hall{
      {rod({0, 0, -0.2}, {0, 0, 3.2}, 4.2) - rod({0, 0, 0}, {0, 0, 3}, 4)},
      {rod({2, 0.5, 0}, {2, 0.5, 3}, 0.4)},
      {rod({-1, 2, 0}, {-1, 2, 3}, 0.6)}};
  const Points truth = scan_of(hall, {{0, -1, 1.5}}, 60'000);
  const Points points = moved(level_frame(1.3, {5, 6, 7}).matrix(), truth);
  CHECK(largest_gap(moved(align(Scene{hall}, points).matrix, points), truth) < 0.005);
}

TEST_CASE("a scan that cannot be aligned gets its likely cause", "[slow]") {
  const Scene scene{workshop()};
  Points points = scan_of(workshop(), workshop_stations);
  const auto scaled = [&](double factor) { return moved(glm::dmat4{glm::dmat3{factor}}, points); };
  CHECK_THROWS_WITH(align(scene, Points{}), Says("no points"));
  CHECK_THROWS_WITH(align(Scene{}, points), Says("the model has no surface"));
  CHECK_THROWS_WITH(align(scene, std::span{points}.first(50)), Says("50 in all, are too few"));
  CHECK_THROWS_WITH(align(scene, scaled(1000)), Says("try --units mm"));
  CHECK_THROWS_WITH(align(scene, scaled(1 / 0.3048)), Says("try --units ft"));
  CHECK_THROWS_WITH(align(scene, scaled(0.001)), Says("other units, by a factor of about 1000"));
  for (const glm::dvec3 size : {glm::dvec3{5.5, 3.6, 2.8}, glm::dvec3{9, 6, 3.4}})
    CHECK_THROWS_WITH(align(scene, scan_of(plain_room(size), {{2, 1.5, 1.5}})),
                      Says("another building"));
  CHECK_THROWS_WITH(align(scene, points, {.dof = 5}), Says("4 or 6"));
  CHECK_THROWS_WITH(align(scene, points, {.stations = {glm::dvec3{infinity}}}), Says("finite"));

  const Alignment found = align(scene, points, {.stations = {{500, 0, 0}}});
  CHECK_THAT(found.warnings.at(0), Says("station 1 is far from"));
  CHECK(largest_gap(moved(found.matrix, points), points) < 0.002);

  std::erase_if(points, [](glm::dvec3 point) { return point.x < 6.98; });
  CHECK_THROWS_WITH(align(scene, points), Says("a single wall"));
}

TEST_CASE("surfels that lie off the model are told by how much") {
  const Points points = moved(Placement{{0.6, 0.2, -0.3}}.matrix(),
                              scan_of(workshop(), workshop_stations, 40'000, 0.005));
  Surfels surfels = surfels_of(points, aligned_surface);
  orient(surfels, {});
  const Diagnosis found = diagnose(Scene{workshop()}, surfels, {.has_start = true});
  CHECK(found.cause.empty());
  CHECK_THAT(found.distance, Near(0.7, 0.002));
  CHECK(found.best.start_fit < 0.1);
  CHECK(found.best.fit > 0.95);
}

TEST_CASE("a file's matrix takes the place of its transform, in any unit and frame") {
  const glm::dmat4 to_map = level_frame(0.4, {4.5e5, 5.6e6, 300}).matrix();
  const Model model{
      .scene = Scene{workshop()}, .schema = {}, .storeys = {}, .to_map = to_map, .warnings = {}};
  const glm::dmat4 to_file = glm::dmat4{glm::dmat3{1000}} * level_frame(4, {20, 3, 1}).matrix();
  const Points truth = scan_of(workshop(), workshop_stations);
  std::string text;
  for (const glm::dvec3& p : moved(to_file, truth))
    text += fmt::format("{:.2f} {:.2f} {:.2f}\n", p.x, p.y, p.z);
  const Scratch scratch;
  const std::filesystem::path path = scratch.put("scan.xyz", text);

  FileOptions file{.unit = 0.001,
                   .transform = level_frame(1, {4e5, 5e6, 0}).matrix(),
                   .frame = CoordinateFrame::map};
  const Alignment found =
      align_file(model, path, {.stations = moved(to_file, workshop_stations)}, file);
  CHECK(found.warnings.empty());
  CHECK(largest_gap(moved(found.matrix * glm::dmat4{glm::dmat3{0.001}} * to_file, truth),
                    moved(to_map, truth)) < 0.002);
  file.transform = found.matrix;
  CHECK(classify_file(model, path, {}, {.tolerance = 0.015, .file = file}).on == truth.size());
}

}  // namespace ifcsdf::test

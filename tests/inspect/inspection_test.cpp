// A room is built with one known fault at a time, scanned, and held against its design.

#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "ifcsdf/report.h"
#include "ifcsdf/scan.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

enum Member : std::int32_t { slab, north_wall, west_wall, east_wall, post, pillar, hidden_post };

std::vector<Element> designed_room() {
  return {
      {.solid = cuboid({-0.2, 0, -0.2}, {6.2, 5.2, 0}), .name = "Floor", .ifc_class = "IfcSlab"},
      {.solid = cuboid({0, 5, 0}, {6, 5.2, 3}), .name = "North wall", .ifc_class = "IfcWall"},
      {.solid = cuboid({-0.2, 0, 0}, {0, 5.2, 3}), .name = "West wall", .ifc_class = "IfcWall"},
      {.solid = cuboid({6, 1.5, 0}, {6.2, 5.2, 3}), .name = "East wall", .ifc_class = "IfcWall"},
      {.solid = rod({2, 2, 0}, {2, 2, 3}, 0.15), .name = "Post", .ifc_class = "IfcColumn"},
      {.solid = cuboid({3.7, 2.7, 0}, {4.3, 3.3, 3}), .name = "Pillar", .ifc_class = "IfcColumn"},
      {.solid = rod({3, 6, 0}, {3, 6, 1.2}, 0.15), .name = "Behind", .ifc_class = "IfcColumn"}};
}

struct Site {
  std::vector<Element> built = designed_room();
  ScanOptions scanner{
      .stations = {{1, 0.8, 1.5}, {5, 1.6, 1.5}, {2.5, 4, 1.5}}, .points = 400'000, .noise = 0.002};
  ReportOptions options{.stations = scanner.stations};

  void move(Member member, glm::dvec3 shift) {
    built[member].solid = built[member].solid.placed({shift});
  }

  void turn(Member member, glm::dvec3 pivot, glm::dvec3 axis, double angle) {
    const glm::dmat4 none{1};
    built[member].solid = built[member].solid.transformed(glm::translate(none, pivot) *
                                                          glm::rotate(none, angle, axis) *
                                                          glm::translate(none, -pivot));
  }

  [[nodiscard]] std::vector<glm::dvec3> points() const {
    return scan(Scene{built}, scanner).points;
  }

  [[nodiscard]] Report report_on(const std::vector<glm::dvec3>& scanned) const {
    Report report{Scene{designed_room()}, options};
    report.add(scanned);
    return report;
  }

  [[nodiscard]] Inspection inspected() const { return report_on(points()).inspection(); }
};

/// That this member is in that condition, and that nothing else is blamed.
void check_only(const Inspection& found, Member member, Condition condition) {
  CHECK(found.warnings.empty());
  for (std::int32_t i = 0; i < std::ssize(found.elements); ++i) {
    CAPTURE(i);
    CHECK(to_string(found.elements[i].condition) == to_string(i == member ? condition
                                                              : i == hidden_post
                                                                  ? Condition::not_seen
                                                                  : Condition::in_place));
  }
}

void check_nothing_judged(const Inspection& found, const std::string& cause) {
  REQUIRE_FALSE(found.warnings.empty());
  CHECK_THAT(found.warnings[0], Says(cause));
  CHECK(std::ranges::count(found.elements, Condition::not_seen, &AsBuilt::condition) ==
        std::ssize(found.elements));
}

}  // namespace

TEST_CASE("a moved column's shift is found, also with more noise or fewer points", "[slow]") {
  Site site;
  std::tie(site.scanner.noise, site.scanner.points) =
      GENERATE(table<double, std::uint64_t>({{0.002, 400'000}, {0.005, 400'000}, {0.002, 40'000}}));
  const glm::dvec3 shift = GENERATE(glm::dvec3{0.03, 0, 0}, glm::dvec3{-0.12, 0.15, 0});
  CAPTURE(site.scanner.noise, site.scanner.points, shift.x);
  site.move(post, shift);
  const Inspection found = site.inspected();
  check_only(found, post, Condition::displaced);
  CHECK(glm::distance(found.elements[post].shift, shift) < 0.003);
  CHECK(found.unmodelled.empty());
}

TEST_CASE("a missing column is still missing after a merge, and in a cancelled task", "[slow]") {
  Site site;
  site.built.erase(site.built.begin() + post);
  const Report report = site.report_on(site.points());
  std::string bytes;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    static_cast<void>(report.inspection());
    bytes = report.bytes();
  });
  check_only(report.inspection(), post, Condition::missing);

  Report without_stations{Scene{designed_room()}};
  without_stations.merge_bytes(bytes);
  check_only(without_stations.inspection(), post, Condition::missing);
  // They are the given stations, and not ones that were estimated from the points.
  Report told{Scene{designed_room()}};
  for (const glm::dvec3& station : site.options.stations) told.add_station(station);
  told.add(site.points());
  CHECK((without_stations.bytes() == told.bytes()));
}

TEST_CASE("an inspection stays as it was when more points are added", "[slow]") {
  const Site site;
  Report report{Scene{designed_room()}, site.options};
  const Inspection& before = report.inspection();
  const AsBuilt& unseen = before.elements[post];
  report.add(site.points());
  const Inspection& after = report.inspection();
  CHECK(after.elements[post].condition == Condition::in_place);
  CHECK(&after == &report.inspection());
  CHECK(&unseen == &before.elements.at(post));
  CHECK(unseen.condition == Condition::not_seen);
}

TEST_CASE("a wall's shift is zero along the directions that the scan cannot fix") {
  Site site;
  site.move(north_wall, {0, 0.04, 0});
  const Inspection found = site.inspected();
  check_only(found, north_wall, Condition::displaced);
  const AsBuilt& wall = found.elements[north_wall];
  CHECK(glm::distance(wall.shift, {0, 0.04, 0}) < 0.001);
  REQUIRE(wall.loose.size() == 2);
  for (const glm::dvec3& way : wall.loose) CHECK_THAT(way.y, Near(0, 0.01));
  CHECK_THAT(wall.residual, Near(0.0015, 0.001));
}

TEST_CASE("a turned pillar and a leaning wall are displaced, by their angles", "[slow]") {
  const auto [member, pivot, axis, angle] = GENERATE(
      table<Member, glm::dvec3, glm::dvec3, double>({{pillar, {4, 3, 0}, {0, 0, 1}, 5 * degree},
                                                     {north_wall, {0, 5, 0}, {1, 0, 0}, 0.02},
                                                     {post, {2, 2, 0}, {0, 1, 0}, 0.015}}));
  CAPTURE(member);
  Site site;
  site.turn(member, pivot, axis, angle);
  const Inspection found = site.inspected();
  check_only(found, member, Condition::displaced);
  CHECK(glm::distance(found.elements[member].rotation, angle * axis) < 0.1 * angle);
}

TEST_CASE("a bowed wall is deformed, by the height of its bow") {
  Site site;
  const Curve outline{Segment::arc({0, 5, 0}, {3, 4.94, 0}, {6, 5, 0}),
                      Segment::line({6, 5, 0}, {6, 5.2, 0}),
                      Segment::line({6, 5.2, 0}, {0, 5.2, 0})};
  site.built[north_wall].solid = Solid::extrusion({outline}, {0, 0, 3});
  const Inspection found = site.inspected();
  check_only(found, north_wall, Condition::deformed);
  CHECK_THAT(found.elements[north_wall].deviation, Near(0.06, 0.005));
}

TEST_CASE("a wall that is mostly 150 mm proud is out of tolerance, unless that may be a lining") {
  const auto condition_with = [](double length) {
    Site site;
    site.built[north_wall].solid =
        site.built[north_wall].solid | cuboid({0, 4.85, 0}, {length, 5, 3});
    return to_string(site.inspected().elements[north_wall].condition);
  };
  CHECK(condition_with(5.2) == "displaced");
  CHECK(condition_with(4.2) == "not seen");
}

TEST_CASE("a board on a wall and a crate are things that the model lacks, and no deviation") {
  Site site;
  const std::array things{Box{{1, 4.94, 0}, {2, 4.97, 2}}, Box{{3, 0.6, 0}, {3.7, 1.2, 0.6}}};
  for (const Box& box : things) site.built.push_back({cuboid(box.min, box.max)});
  const Scan scanned = scan(Scene{site.built}, site.scanner);
  const Report report = site.report_on(scanned.points);
  check_only(report.inspection(), slab, Condition::in_place);
  REQUIRE(report.inspection().unmodelled.size() == 2);
  for (const Box& box : things) {
    CHECK(std::ranges::any_of(report.inspection().unmodelled, [&](const Unmodelled& thing) {
      return glm::distance(thing.box.min, box.min) + glm::distance(thing.box.max, box.max) < 0.3;
    }));
  }
  const std::vector<Label> labels = report.explain(scanned.points);
  double right = 0;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    const std::int32_t truth = scanned.labels[i].element;
    right += labels[i].element == (truth > hidden_post ? no_element : truth) ? 1 : 0;
  }
  CHECK(right > 0.99 * static_cast<double>(labels.size()));
}

TEST_CASE("a column is missing with no stations too, but one that is hidden is not") {
  Site site;
  site.built[post].solid = {};
  site.built[hidden_post].solid = {};
  check_only(site.inspected(), post, Condition::missing);
  site.options.stations.clear();
  check_only(site.inspected(), post, Condition::missing);
}

TEST_CASE("a rod is not found in the deck above it") {
  Site site;
  std::vector<Element> design = designed_room();
  design.push_back({rod({1, 3, 2.5}, {3, 3, 2.5}, 0.02)});
  site.built.push_back({cuboid({0.3, 2, 2.7}, {3.5, 4.5, 2.8})});
  Report report{Scene{design}, site.options};
  report.add(site.points());
  const Condition condition = report.inspection().elements.back().condition;
  CHECK((condition == Condition::missing || condition == Condition::not_seen));
}

TEST_CASE("a thin rod is not called missing where it may lie against a beam beside its place",
          "[slow]") {
  const auto condition_with_beam_at = [](double y) {
    Site site;
    site.scanner.points = 1'200'000;
    std::vector<Element> design = designed_room();
    design.push_back({cuboid({0.5, y, 2.21}, {3.5, y + 0.05, 2.5})});
    site.built = design;
    design.push_back({rod({1, 3, 2.2}, {3, 3, 2.2}, 0.012)});
    site.built.push_back({cuboid({0, 0, 3}, {6, 5, 3.2})});
    Report report{Scene{design}, site.options};
    report.add(site.points());
    return report.inspection().elements.back().condition;
  };
  CHECK(condition_with_beam_at(3.05) == Condition::not_seen);
  CHECK(condition_with_beam_at(3.5) == Condition::missing);
}

TEST_CASE("a rod that stands in a bundle is not taken for a lone one nearby", "[slow]") {
  Site site;
  site.scanner.points = 1'200'000;
  site.options.tolerance = 0.03;
  const auto upright = [](double x, double y) { return rod({x, y, 0}, {x, y, 3}, 0.012); };
  std::vector<Element> design = designed_room();
  design.push_back({upright(1.02, 3.02)});
  site.built = design;
  for (const glm::dvec2 place : {glm::dvec2{1.05, 3.02}, {1.02, 3.05}, {0.99, 2.995}, {1.26, 3.02}})
    site.built.push_back({upright(place.x, place.y)});
  Report report{Scene{design}, site.options};
  report.add(site.points());
  const Condition condition = report.inspection().elements.back().condition;
  CHECK((condition == Condition::in_place || condition == Condition::not_seen));
}

TEST_CASE("a class may have a tolerance of its own") {
  Site site;
  site.move(post, {0.02, 0, 0});
  site.move(west_wall, {0.02, 0, 0});
  site.options.class_tolerances = {{"IfcWall", 0.03}};
  check_only(site.inspected(), post, Condition::displaced);
}

TEST_CASE("a scan that is not on the model gets the likely cause, and no verdict", "[slow]") {
  Site site;
  std::vector<glm::dvec3> points = site.points();
  site.options.stations.clear();
  SECTION("off as a whole") {
    for (glm::dvec3& p : points) p += glm::dvec3{0.42, 0.56, 0};
    check_nothing_judged(site.report_on(points).inspection(), "700 mm off the model");
  }
  SECTION("in millimetres") {
    for (glm::dvec3& p : points) p *= 1000;
    check_nothing_judged(site.report_on(points).inspection(), "--units");
  }
  SECTION("far away") {
    for (glm::dvec3& p : points) p.x += 500;
    check_nothing_judged(site.report_on(points).inspection(), "align");
  }
  SECTION("of another building") {
    site.built = {{Solid{Cylinder{4, 2.4}}.placed({{3, 2.5, 0.4}}) -
                   Solid{Cone{3.9, 5}}.placed({{3, 2.5, 0.5}})}};
    check_nothing_judged(site.inspected(), "another building");
  }
}

TEST_CASE("a station far from its points is left out, with a warning") {
  Site site;
  site.options.stations = {{1000, 800, 1.5}};
  const Inspection found = site.inspected();
  REQUIRE(found.warnings.size() == 1);
  CHECK_THAT(found.warnings[0], Says("station"));
  CHECK(std::ranges::count(found.elements, Condition::missing, &AsBuilt::condition) == 0);
}

}  // namespace ifcsdf::test

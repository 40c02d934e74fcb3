// A room is built with one known fault at a time, scanned, and held against its design.

#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "ifcsdf/report.h"
#include "ifcsdf/scan.h"
#include "support/scenes.h"
#include "support/scratch.h"
#include "support/seeds.h"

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

TEST_CASE("a shift comes only from surface that a scanner could see") {
  // The ceiling's edges are buried in the walls, 100 mm from faces that the scan shows.
  Site site;
  std::vector<Element> design = designed_room();
  design.push_back({cuboid({-0.1, 0, 2.6}, {6.1, 5.1, 2.8})});
  site.built.push_back({cuboid({-0.1, 0, 2.8}, {6.1, 5.1, 3})});
  Report report{Scene{design}};
  report.add(site.points());
  const AsBuilt& ceiling = report.inspection().elements.back();
  CHECK(ceiling.condition == Condition::displaced);
  CHECK(glm::distance(ceiling.shift, {0, 0, 0.2}) <= ceiling.uncertainty);
  CHECK(ceiling.uncertainty < 0.005);
}

TEST_CASE("two columns in one place are both in place, and a finish that is not laid is not") {
  Site site;
  std::vector<Element> design = designed_room();
  design.push_back(design[pillar]);
  design.push_back({cuboid({0, 0, 0}, {6, 5, 0.02})});
  Report report{Scene{design}, site.options};
  report.add(site.points());
  const std::vector<AsBuilt>& built = report.inspection().elements;
  CHECK(built[pillar].condition == Condition::in_place);
  CHECK(built[design.size() - 2].condition == Condition::in_place);
  CHECK(built[slab].condition == Condition::in_place);
  CHECK((built.back().condition == Condition::missing ||
         built.back().condition == Condition::not_seen));
}

TEST_CASE("a noisy scan is told as noisy, and still shows a large move", "[slow]") {
  Site site;
  site.scanner.noise = 0.03;
  site.move(pillar, {0.2, 0, 0});
  const Report report = site.report_on(site.points());
  CHECK_THAT(report.summary().scan.noise, Near(0.03, 0.01));
  CHECK_THAT(report.inspection().warnings.at(0), Says("noise"));
  const AsBuilt& moved = report.inspection().elements[pillar];
  CHECK(moved.condition == Condition::displaced);
  CHECK(glm::distance(moved.shift, {0.2, 0, 0}) <= moved.uncertainty);
  CHECK(report.summary().defects.size() == 1);
}

TEST_CASE("a scan's tilt is told once, and is left in the figures only if it is registered",
          "[slow]") {
  Site site;
  const double tilt = 0.6 * degree;
  for (const Member member : {slab, north_wall, west_wall, east_wall, post, pillar})
    site.turn(member, {3, 2.5, 1}, {0, 1, 0}, tilt);
  const Report corrected = site.report_on(site.points());
  CHECK_THAT(corrected.summary().scan.tilt, Near(tilt, 0.01 * degree));
  CHECK_THAT(corrected.inspection().warnings.at(0), Says("tilted by 0.60°"));
  CHECK(corrected.summary().defects.empty());
  CHECK(corrected.summary().progress.built == 6);

  site.options.registered = true;
  const Report registered = site.report_on(site.points());
  CHECK_THAT(registered.inspection().elements[slab].rotation.y, Near(tilt, 0.02 * degree));
  const std::vector<Defect> defects = registered.summary().defects;
  REQUIRE(defects.size() == 1);
  CHECK(defects[0].moves_with_scan);
  CHECK(defects[0].elements.size() >= 3);
}

TEST_CASE("a registered survey of bare ground shows that what would stand on it is missing") {
  const Scene ground{{{cuboid({-4, -4, -2}, {10, 10, -1})}}};
  const Scene design{{{.solid = cuboid({0, 0, -0.1}, {6, 6, 0}), .ifc_class = "IfcSlab"},
                      {.solid = cuboid({0, 0, -1.7}, {6, 1, -1.5}), .ifc_class = "IfcFooting"}}};
  Report report{design, {.registered = true}};
  report.add(scan(ground, {.stations = {{3, 3, 12}}, .points = 60'000, .noise = 0.002}).points);
  CHECK(report.inspection().elements[0].condition == Condition::missing);
  CHECK(report.inspection().elements[1].condition == Condition::not_seen);
  CHECK(report.summary().by_class.at("IfcSlab").missing == 1);
}

TEST_CASE("missing elements of one class are one defect, and an earlier report shows what is new",
          "[slow]") {
  const auto report_on = [](const Site& site) {
    std::vector<Element> design = designed_room();
    for (Element& element : design) element.id = element.name;
    Report report{Scene{design}, site.options};
    report.add(site.points());
    return report;
  };
  Site before;
  before.move(north_wall, {0, 0.04, 0});
  before.move(west_wall, {0.03, 0, 0});
  const Scratch scratch;
  const std::string json = report_on(before).json();
  offer_as_seed(R"({"elements": [{"id": "a", "condition": "displaced", "shift": [0, 1, 0]}]})");
  Site after;
  after.move(north_wall, {0, 0.04, 0});
  after.built[post].solid = after.built[pillar].solid = {};
  Report report = report_on(after);
  report.compare_with(scratch.put("earlier.json", json));
  const Summary summary = report.summary();
  REQUIRE(summary.defects.size() == 2);
  for (const Defect& defect : summary.defects) {
    const bool is_wall = defect.elements[0] == north_wall;
    CHECK(defect.elements.size() == (is_wall ? 1 : 2));
    CHECK(defect.is_new == !is_wall);
  }
  CHECK(summary.resolved == std::vector<std::int32_t>{west_wall});
  CHECK_THAT(report.html(), Says("1 finding is new") && Says("2 elements of class IfcColumn"));
}

TEST_CASE("an earlier report that is none is refused, with the place and the cause") {
  const auto [text, cause] = GENERATE(table<std::string, std::string>(
      {{R"({"elements": [)", "at byte 15"},
       {"[1]", "no list of elements"},
       {R"({"elements": [{"id": "a", "condition": "fine"}]})",
        "element 1 of its list has no valid condition"},
       {R"({"elements": [{"id": "a", "condition": "missing", "shift": [1]}]})", "no valid shift"},
       {std::string(100'000, '['), "limit of 8 levels"}}));
  const Scratch scratch;
  Report report{Scene{designed_room()}};
  CHECK_THROWS_WITH(report.compare_with(scratch.put("old.json", text)),
                    Says("old.json") && Says(cause));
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

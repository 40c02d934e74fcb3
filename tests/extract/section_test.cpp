#include "ifcsdf/section.h"

#include "geometry/profiles/region.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

double area_of(const Section::Cut& cut) {
  double sum = 0;
  for (const Curve& outline : cut.outlines) {
    for (std::size_t i = 0; i < outline.size(); ++i)
      REQUIRE(glm::distance(outline[i].end(), outline[(i + 1) % outline.size()].start()) < 1e-8);
    sum += signed_area(outline);
  }
  return sum;
}

}  // namespace

TEST_CASE("a section has lines as lines, and circles as arcs") {
  const glm::dvec3 site{GENERATE(0.0, 4e6), 0, 0};
  const Solid slab = cuboid({0, 0, 0}, {4, 3, 1}) - rod({1, 1, -1}, {1, 1, 2}, 0.5);
  const Section found =
      section(scene_of({ball({9, 9, 9}, 1), slab.placed({site})}), {{7, 7, 0.5}, {0, 0, 2}});
  CHECK(found.frame.origin == glm::dvec3{0, 0, 0.5});
  REQUIRE(found.cuts.size() == 1);
  const Section::Cut& cut = found.cuts[0];
  CHECK(cut.elements == std::vector{1});
  CHECK_THAT(area_of(cut), Near(12 - half_turn / 4, 1e-6));
  REQUIRE(cut.outlines.size() == 2);
  for (const Curve& outline : cut.outlines) {
    CHECK(outline.size() == (outline[0].is_line() ? 4 : 2));
    for (const Segment& arc : outline[0].is_line() ? Curve{} : outline) {
      CHECK(glm::distance(arc.centre(), site + glm::dvec3{1, 1, 0}) < 1e-6);
      CHECK_THAT(glm::length(arc.x_axis()), Near(0.5, 1e-6));
    }
  }
}

TEST_CASE(
    "a slanting plane cuts a pipe in an ellipse, and a face in the plane shows what is behind") {
  const Scene pipe = scene_of({rod({0, 0, -3}, {0, 0, 3}, 0.5)});
  CHECK_THAT(area_of(section(pipe, {{0, 0, 0}, {3, 0, 4}}).cuts.at(0)),
             Near(half_turn / 4 / 0.8, 2e-5));
  CHECK_THAT(area_of(section(pipe, {{0, 0, 3}, {0, 0, 1}}).cuts.at(0)), Near(half_turn / 4, 1e-6));
  CHECK(section(pipe, {{0, 0, 3}, {0, 0, -1}}).cuts.empty());
  CHECK_THROWS_WITH(section(pipe, {{0, 0, 0}, {0, 0, 0}}), Says("plane"));
}

TEST_CASE("a fused section has no joints") {
  const double gap = GENERATE(0.0, 2e-4, -0.3);
  const Scene scene = scene_of({cuboid({0, 0, 0}, {1, 1, 1}), cuboid({1 + gap, 0, 0}, {2, 1, 1})});
  const Plane plane{{0, 0.5, 0}, {0, -1, 0}};
  CHECK(section(scene, plane).cuts.size() == 2);
  const Section fused = section(scene.fused(), plane);
  REQUIRE(fused.cuts.size() == 1);
  CHECK(fused.cuts[0].elements == std::vector{0, 1});
  REQUIRE(fused.cuts[0].outlines.size() == 1);
  CHECK(fused.cuts[0].outlines[0].size() == 4);
  CHECK_THAT(area_of(fused.cuts[0]), Near(2, 1e-6));
}

TEST_CASE("a sheet gives a line") {
  Mesh sheet{{{0, 0, -1}, {2, 0, -1}, {2, 0, 1}, {0, 0, 1}}};
  sheet.add_face(std::array{0U, 1U, 2U});
  sheet.add_face(std::array{0U, 2U, 3U});
  const Section::Cut cut =
      section(scene_of({Solid::shell(sheet)}), {{0, 0, 0}, {0, 0, 1}}).cuts.at(0);
  CHECK(cut.outlines.empty());
  REQUIRE(cut.lines.size() == 1);
  REQUIRE(cut.lines[0].size() == 1);
  CHECK_THAT(cut.lines[0][0].length(), Near(2));
}

TEST_CASE("outlines enclose just the points that are inside") {
  const Scene scene = GENERATE(false, true) ? assorted_scene().fused() : assorted_scene();
  Random random{11};
  int inside = 0;
  for (int i = 0; i < 25; ++i) {
    const Section found = section(scene, {random.point(1.5), random.direction()});
    std::vector<Region> regions;
    for (const Section::Cut& cut : found.cuts) {
      CHECK(cut.lines.empty());
      CHECK(area_of(cut) > 0);
      Curve border;
      for (const Curve& outline : cut.outlines)
        border.insert(border.end(), outline.begin(), outline.end());
      regions.emplace_back(border);
    }
    for (int k = 0; k < 1000; ++k) {
      const glm::dvec2 p = random.point(3);
      const double distance = scene.signed_distance(found.frame.to_world({p, 0}));
      inside += int{distance < 0};
      if (std::abs(distance) < 2e-5) continue;
      REQUIRE(std::ranges::any_of(regions, [&](const Region& each) { return each.contains(p); }) ==
              (distance < 0));
    }
  }
  CHECK(inside > 200);
}

}  // namespace ifcsdf::test

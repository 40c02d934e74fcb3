#include "ifcsdf/scan.h"

#include <oneapi/tbb/global_control.h>

#include <algorithm>
#include <cmath>

#include "support/catch.h"

namespace ifcsdf::test {

TEST_CASE("a station inside a sphere sees all of it, with the range noise that was asked for") {
  const Scene room{{{.solid = Solid{Sphere{6}} - Sphere{5}}}};
  const Scan seen =
      scan(room, {.stations = {{0, 0, 0}}, .points = 40'000, .noise = 0.002, .seed = 3});
  REQUIRE(seen.points.size() == 40'000);
  glm::dvec3 centre{0};
  double squares = 0;
  double worst_label = 0;
  for (std::size_t i = 0; i < seen.points.size(); ++i) {
    const double distance = 5 - glm::length(seen.points[i]);
    centre += seen.points[i] / 40'000.0;
    squares += distance * distance;
    worst_label = std::max(worst_label, std::abs(seen.labels[i].distance - distance));
  }
  CHECK(glm::length(centre) < 0.01);
  CHECK(worst_label < 1e-5);
  CHECK_THAT(std::sqrt(squares / 40'000), WithinRel(0.002, 0.015));  // Four standard errors.
}

TEST_CASE("a scan depends on its seed and not on the threads, and sees only the near side") {
  const Scene ball{{{.solid = Sphere{1}}}};
  ScanOptions options{.stations = {{100, 0, 0}}, .points = 30'000, .seed = 1};
  const Scan first = scan(ball, options);
  CHECK(std::all_of(first.points.begin(), first.points.end(),
                    [](glm::dvec3 p) { return p.x > 0.01 - 1e-5; }));
  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  CHECK((scan(ball, options).points == first.points));
  options.seed = 2;
  CHECK(scan(ball, options).points[0] != first.points[0]);
}

TEST_CASE("with no station, elements get points in proportion to their areas") {
  const Scene cubes{
      {{.solid = Block{{1, 1, 1}}}, {}, {.solid = Solid{Block{{2, 2, 2}}}.placed({{5, 0, 0}})}}};
  const Scan sampled = scan(cubes, {.points = 1000});
  REQUIRE(sampled.points.size() == 1000);
  CHECK(std::count_if(sampled.points.begin(), sampled.points.end(),
                      [](glm::dvec3 p) { return p.x < 2; }) == 200);
  CHECK(sampled.labels.back().element == 2);
}

TEST_CASE("a scan of nothing ends with an error") {
  CHECK_THROWS_WITH(scan(Scene{}), Says("no surface"));
  const Solid speck = Sphere{1e-3};
  const Scene specks{{{.solid = speck}, {.solid = speck.placed({{100, 100, 100}})}}};
  CHECK_THROWS_WITH(scan(specks, {.stations = {{50, 0, 0}}}), Says("stations"));
  CHECK_THROWS_WITH(scan(specks, {.noise = -1}), Says("noise"));
}

}  // namespace ifcsdf::test

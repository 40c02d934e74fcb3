#include "ifcsdf/report.h"

#include <oneapi/tbb/global_control.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <random>

#include "ifcsdf/interrupt.h"
#include "ifcsdf/model.h"
#include "ifcsdf/scan.h"
#include "support/catch.h"
#include "support/scratch.h"
#include "support/seeds.h"

namespace ifcsdf::test {
namespace {

Scene plate() { return Scene{{{.solid = Block{{4, 4, 0.02}}, .id = "plate"}}}; }

/// Points 2 cm apart above the half x < 2 of the plate's top, the nth of them n µm above it.
std::vector<glm::dvec3> ramp() {
  std::vector<glm::dvec3> points;
  for (int i = 0; i < 100; ++i) {
    for (int j = 0; j < 200; ++j) {
      points.emplace_back(0.01 + 0.02 * i, 0.01 + 0.02 * j, 0.02 + 1e-6 * (200 * i + j + 1));
    }
  }
  return points;
}

}  // namespace

TEST_CASE("a report's figures are those of its points") {
  Report report{plate(), {.tolerance = 0.01, .bands = {0.0150005, 0.0050005}}};
  report.add(ramp());
  report.add(std::vector<glm::dvec3>{{1, 1, 5}, {1, 1, 0.13}, {NAN, 0, 0}});
  const Finding finding = report.findings().at(0);
  const double n = 20'000;
  CHECK(finding.verdict == Verdict::out_of_tolerance);
  CHECK(finding.deviations.points == 20'000);
  CHECK_THAT(finding.deviations.mean, WithinAbs(1e-6 * (n + 1) / 2, 1e-5));
  CHECK_THAT(finding.deviations.rms, WithinAbs(1e-6 * std::sqrt((n + 1) * (2 * n + 1) / 6), 1e-5));
  CHECK_THAT(finding.deviations.p95, WithinAbs(0.019, 5e-5));
  CHECK_THAT(finding.deviations.max, WithinAbs(0.02, 1e-5));
  CHECK_THAT(finding.deviations.within.at(0), WithinAbs(0.25, 5e-4));
  CHECK_THAT(finding.deviations.within.at(1), WithinAbs(0.75, 5e-4));
  // Half of one side, give or take a row of cells and the error of sampling. The other side is
  // nearer than a cell, and must not count.
  CHECK_THAT(finding.coverage, WithinAbs(0.25, 0.035));
  CHECK(report.clutter() == 2);
  CHECK(report.invalid() == 1);
}

TEST_CASE("a report does not depend on order, batches, threads or merging") {
  const Scene scene = plate();
  std::vector<glm::dvec3> points = ramp();
  std::shuffle(points.begin(), points.end(), std::mt19937{1});
  std::vector<Label> labels = scene.classify(points);
  Report whole{scene};
  whole.add(points, labels);

  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  std::reverse(points.begin(), points.end());
  std::reverse(labels.begin(), labels.end());
  Report merged{scene};
  for (std::size_t first = 0, count = 1; first < points.size(); first += count, count *= 3) {
    count = std::min(count, points.size() - first);
    Report part{scene};
    part.add(std::span{points}.subspan(first, count), std::span{labels}.subspan(first, count));
    offer_as_seed(part.bytes());
    merged.merge(part);
  }
  CHECK((merged.bytes() == whole.bytes()));
  CHECK(merged.json() == whole.json());
}

TEST_CASE("a report refuses a state that is not its own kind, and stays as it was") {
  Report report{plate()};
  report.add(std::vector<glm::dvec3>{{1, 1, 0.03}});
  const std::string state = report.bytes();
  CHECK_THROWS_WITH(report.merge(Report{plate(), {.tolerance = 0.02}}), Says("differ"));
  for (std::size_t size = 0; size < state.size(); size += 7) {
    CHECK_THROWS(report.merge_bytes(state.substr(0, size)));
  }
  CHECK((report.bytes() == state));
  CHECK_THROWS_WITH((Report{plate(), {.max_distance = 0.001}}), Says("max_distance"));
}

TEST_CASE("a report refuses sums that no points give, and more points than it can sum") {
  Report report{plate()};
  report.add(std::vector<glm::dvec3>{{1, 1, 0.03}});
  const std::string state = report.bytes();
  // The one distance is 100,000 fixed-point steps. It is the largest, and then come both sums.
  const std::array<std::uint64_t, 5> sums{100'000, 100'000, 0, 10'000'000'000, 0};
  const std::size_t start =
      state.find(std::string_view{reinterpret_cast<const char*>(sums.data()), sizeof sums});
  REQUIRE(start != std::string::npos);
  for (std::size_t i = 0; i < sizeof sums; ++i) {
    std::string damaged = state;
    damaged[start + i] = '\xf7';
    CHECK_THROWS_WITH(report.merge_bytes(damaged), Says("damaged"));
  }

  for (int doublings = 0; doublings < 39; ++doublings) report.merge(report);
  CHECK_THROWS_WITH(report.merge(report), Says("limit of 10^12 points"));
  CHECK(report.deviations().points == std::uint64_t{1} << 39);
  CHECK_THAT(report.deviations().rms, WithinAbs(0.01, 1e-7));
}

TEST_CASE("a report refuses one on other geometry, or with other options") {
  const Solid whole = Block{{4, 4, 0.02}};
  const auto report_on = [](const Solid& first, const Solid& second, const ReportOptions& options) {
    Report report{Scene{{{.solid = first, .id = "plate", .ifc_class = "IfcPlate"},
                         {.solid = second.placed({{0, 0, 9}}), .id = "unseen"}}},
                  options};
    report.add(std::vector<glm::dvec3>{{1, 1, 0.03}});
    return report;
  };
  Report report = report_on(whole, whole, {});
  const std::string state = report.bytes();
  const Solid moved = whole.placed({{0.001, 0, 0}});
  const Solid pierced = whole - Solid{Block{{0.3, 0.3, 1}}}.placed({{1.85, 1.85, -0.5}});
  CHECK_THROWS_WITH(report.merge(report_on(moved, whole, {})), Says("plate"));
  CHECK_THROWS_WITH(report.merge(report_on(pierced, whole, {})), Says("another shape or place"));
  CHECK_THROWS_WITH(report.merge(report_on(whole, moved, {})), Says("unseen"));
  CHECK_THROWS_WITH(report.merge(report_on(whole, whole, {.search = 0.1})), Says("search"));
  CHECK_THROWS_WITH(
      report.merge(report_on(whole, whole, {.class_tolerances = {{"IfcPlate", 0.02}}})),
      Says("class_tolerances"));
  CHECK((report.bytes() == state));

  // Rounding, a title and the tolerance of a class that is absent make no difference.
  report.merge(report_on(whole.placed({{1e-9, 0, 0}}), whole,
                         {.title = "Other", .class_tolerances = {{"IfcWall", 0.02}}}));
  CHECK(report.deviations().points == 2);

  // A release that read the model otherwise wrote another revision, after the search and a digest.
  std::string earlier = report_on(moved, whole, {}).bytes();
  const double search = report.options().search;
  earlier.at(
      earlier.rfind(std::string_view{reinterpret_cast<const char*>(&search), sizeof search}) + 16) =
      0;
  report.merge_bytes(earlier);
  CHECK(report.deviations().points == 3);
}

TEST_CASE("an addition that is interrupted adds all of its points or none") {
  Report report{plate()};
  const std::vector<glm::dvec3> points = ramp();
  const std::string empty = report.bytes();
  int allowed = 0;
  for (;; ++allowed) {
    std::atomic<int> polls = 0;
    try {
      const InterruptScope scope{[&] {
        if (polls++ == allowed) throw std::range_error{"stop"};
      }};
      report.add(points);
      break;
    } catch (const std::range_error&) {
      REQUIRE((report.bytes() == empty));
    }
  }
  CHECK(allowed > 0);
  CHECK(report.deviations().points == points.size());
  CHECK(report.copy_of_inspection().elements.at(0).points ==
        report.inspection().elements[0].points);
}

TEST_CASE("a neighbour's noise is no evidence of an element that is not there") {
  const Solid half = Block{{1, 1, 0.2}};
  const Element left{.solid = half};
  const Element right{.solid = half.placed({{1, 0, 0}})};
  const Element post{.solid = Solid{Cylinder{0.1, 0.3}}.placed({{0.5, 0.5, 0.2}})};
  Report report{Scene{{left, right, post}}};
  report.add(
      scan(Scene{{left}}, {.stations = {{-0.5, 0.5, 1.5}}, .points = 200'000, .noise = 0.002})
          .points);
  const std::vector<Finding> findings = report.findings();
  CHECK(findings[0].verdict == Verdict::within_tolerance);
  for (const int absent : {1, 2}) {
    CHECK(findings[absent].deviations.points > 5);
    CHECK(findings[absent].verdict == Verdict::no_data);
  }
}

TEST_CASE("a scan of the pavilion as built finds the moved column, the missing one, and no more") {
  const Scene design = load(IFCSDF_SOURCE_DIR "/examples/pavilion.ifc").scene;
  const Scene built = load(IFCSDF_SOURCE_DIR "/examples/pavilion-as-built.ifc").scene;
  const std::vector<glm::dvec3> stations{
      {-3.5, 0, 1.6}, {-4, -9, 1.6}, {1, -3.5, 1.6}, {10, -3, 1.6}, {0, 8, 1.6}};
  Report report{design};
  report.add(scan(built, {.stations = stations, .points = 300'000, .noise = 0.001}).points);
  int amiss = 0;
  for (const Finding& finding : report.findings()) {
    const std::string& name = design.elements()[finding.element].name;
    CAPTURE(name);
    amiss += finding.verdict == Verdict::within_tolerance ? 0 : 1;
    CHECK(finding.verdict == (name == "Column A2"   ? Verdict::out_of_tolerance
                              : name == "Column B4" ? Verdict::no_data
                                                    : Verdict::within_tolerance));
    // A round column that is moved by 30 mm deviates by 30 mm times a cosine.
    if (name == "Column A2") CHECK_THAT(finding.deviations.p95, WithinAbs(0.03, 0.002));
  }
  CHECK(amiss == 2);
}

}  // namespace ifcsdf::test

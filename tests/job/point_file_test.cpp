#include "ifcsdf/point_file.h"

#include <oneapi/tbb/task_group.h>

#include <cmath>
#include <utility>

#include "ifcsdf/error.h"
#include "ifcsdf/interrupt.h"
#include "support/catch.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

Model unit_ball(const std::string& id = "ID") {
  Model model;
  model.scene = Scene{{{.solid = Sphere{1}, .id = id, .ifc_class = "IfcWall"}}};
  return model;
}

/// At distances 0.004, 0.03, -0.25 and 4 from the ball, and one that is no point.
constexpr const char* five_points = "x,y,z\n0,0,1.004\n0,1.03,0\n0.75,0,0\n3,4,0\nnan,0,0\n";

class OnePointSource final : public ByteSource {
 public:
  std::size_t read(std::span<char> buffer) override {
    return std::exchange(text_, {}).copy(buffer.data(), buffer.size());
  }
  [[nodiscard]] std::uint64_t size() const override { return 0; }

 private:
  std::string_view text_ = "0,0,3\n";
};

}  // namespace

TEST_CASE("classify_file labels and counts the points of a file") {
  const Scratch scratch;
  const std::filesystem::path input = scratch.put("in.csv", five_points);
  CHECK(classify_file(unit_ball(), input) ==
        StateCounts{.outside = 2, .on = 1, .inside = 1, .invalid = 1});
  CHECK(scratch.file_count() == 1);
  CHECK(classify_file(unit_ball(), input, scratch / "out.csv",
                      {.tolerance = 0.05, .max_distance = 1}) ==
        StateCounts{.on = 2, .inside = 1, .far = 1, .invalid = 1});
  CHECK_THAT(bytes_of(scratch / "out.csv"), Says("0.750000,0.000000,0.000000,-0.250000,inside,ID"));

  const FileOptions german{
      .unit = 0.001, .columns = {"3", "2", "4"}, .separator = ';', .decimal = ','};
  classify_file(unit_ball(), scratch.put("mm.txt", "7;0;1,500;2000"), scratch / "out.csv",
                {.file = german});
  CHECK_THAT(bytes_of(scratch / "out.csv"), Says("1.500000,0.000000,2000.000000,1.000001,outside"));
}

TEST_CASE("a report sets the limits, and gains all of a file's points or none") {
  const Scratch scratch;
  const Model model = unit_ball();
  const std::filesystem::path good = scratch.put("good.csv", five_points);
  Report report{model.scene, {.tolerance = 0.05}};
  // The progress is heard after the report has been given the points.
  const ClassifyFileOptions stopped{.report = &report,
                                    .file = {.progress = [](double) { throw Error{"stop"}; }}};
  for (const std::uint64_t files : {1, 2}) {
    const std::string before = report.bytes();
    CHECK_THROWS_WITH(classify_file(model, good, {}, stopped), "stop");
    CHECK(report.bytes() == before);
    CHECK(classify_file(model, good, {}, {.report = &report}) ==
          StateCounts{.on = 2, .inside = 1, .far = 1, .invalid = 1});
    CHECK(report.deviations().points == 3 * files);
    CHECK(report.clutter() == files);
    CHECK(std::abs(report.deviations().mean - (0.004 + 0.03 - 0.25) / 3) < 1e-6);
  }
}

TEST_CASE("classify_file refuses senseless options before it writes") {
  const Scratch scratch;
  const Model model = unit_ball();
  const auto run = [&, input =
                           scratch.put("in.csv", five_points)](const ClassifyFileOptions& options) {
    classify_file(model, input, scratch / "out.csv", options);
  };
  Report report{model.scene};
  Report of_another{unit_ball("other").scene};
  CHECK_THROWS_WITH(run({.tolerance = -1}), Says("tolerance"));
  CHECK_THROWS_WITH(run({.max_distance = 0.05, .report = &report}), Says("the report's"));
  CHECK_THROWS_WITH(run({.report = &of_another}), Says("scenes"));
  CHECK_THROWS_WITH(run({.file = {.unit = 0}}), Says("unit"));
  CHECK_THROWS_WITH(run({.file = {.transform = glm::dmat4{2}}}), Says("last row"));
  CHECK_THROWS_WITH(run({.file = {.separator = ':'}}), Says("separator"));
  CHECK_THROWS_WITH(run({.file = {.decimal = ';'}}), Says("decimal"));
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("codecs stand in for files") {
  const Scratch scratch;
  const Codecs codecs{
      .decode = [](const auto&, const auto&) { return std::make_unique<OnePointSource>(); },
      .encode = [&](const auto&) { return ByteSink::file(scratch / "elsewhere"); }};
  classify_file(unit_ball(), "absent", scratch / "out.csv", {.file = {.codecs = codecs}});
  CHECK_THAT(bytes_of(scratch / "elsewhere"), Says("3.000000,2.000000,outside"));
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("a file that is interrupted leaves no output") {
  const Scratch scratch;
  const std::filesystem::path input = scratch.put("in.csv", five_points);
  const Model model = unit_ball();
  static_cast<void>(classify_file(model, input));  // So that nothing is left to build.
  const InterruptScope scope{[] { throw std::range_error{"stop"}; }};
  CHECK_THROWS_AS(classify_file(model, input, scratch / "out.csv"), std::range_error);
  CHECK(scratch.file_count() == 1);
}

TEST_CASE("a file is labelled to its end inside a cancelled task") {
  const Scratch scratch;
  const std::filesystem::path input = scratch.put("in.csv", five_points);
  StateCounts counts;
  tbb::task_group group;
  group.run_and_wait([&] {
    group.cancel();
    counts = classify_file(unit_ball(), input);
  });
  CHECK(counts == StateCounts{.outside = 2, .on = 1, .inside = 1, .invalid = 1});
}

}  // namespace ifcsdf::test

#include "job/file_job.h"

#include "ifcsdf/error.h"
#include "job/frame.h"
#include "points/text/transform_file.h"
#include "support/catch.h"
#include "support/las_files.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

/// A 10 m cube whose x runs north on the map, from (500000, 9000000, 100).
Model mapped_cube(double map_unit = 1) {
  Model model;
  model.map_unit = map_unit;
  model.scene = Scene{{{.solid = Block{{10, 10, 10}}, .id = "ID", .ifc_class = "IfcWall"}}};
  model.to_map = Placement::from_axes({500'000, 9'000'000, 100}, {0, 0, 1}, {0, 1, 0}).matrix();
  return model;
}

struct Outcome {
  std::string rows;
  std::string warnings;
};

Outcome run_job(const std::string& text, const FileOptions& options, bool rays = false,
                double map_unit = 1) {
  const Scratch scratch;
  Outcome outcome;
  job::FileJob job{scratch.put("in.csv", text), scratch / "out.csv", options};
  job.options.warn = [&](const std::string& line) { outcome.warnings += line; };
  if (rays) {
    job::raycast_job(mapped_cube(), job, {.texture_coordinates = false});
  } else {
    job::classify_job(mapped_cube(map_unit), job, {});
  }
  outcome.rows = bytes_of(job.output);
  outcome.rows.erase(0, outcome.rows.find('\n') + 1);
  return outcome;
}

}  // namespace

TEST_CASE("points are answered in metres, and written in their own frame") {
  const Outcome on_map = run_job("499995,9000010.001,105", {.frame = CoordinateFrame::map});
  CHECK(on_map.rows == "499995.000000,9000010.001000,105.000000,0.001000,on,ID,IfcWall\n");
  CHECK(on_map.warnings.empty());
  const FileOptions lifted{.unit = 0.001, .transform = Placement{{0, 0, 10}}.matrix()};
  CHECK(run_job("5000,5000,250", lifted).rows ==
        "5000.000000,5000.000000,250.000000,0.250000,outside,ID,IfcWall\n");
}

TEST_CASE("the units that a LAS file states count, unless one is given") {
  const auto las = [](const std::string& units, glm::ivec3 point) {
    return LasSketch{.points = {point}, .records = {wkt_record(units)}}.bytes();
  };
  const std::string feet = R"(LOCAL_CS["site",UNIT["foot",0.3048]])";
  const std::string file = las(feet, {40'000, 20'000, 20'000});
  const Outcome stated = run_job(file, {});
  CHECK_THAT(stated.rows, Says("40.000000,20.000000,20.000000,2.192000,outside"));
  CHECK_THAT(stated.warnings, Says("no unit for heights"));
  const Outcome given = run_job(file, {.unit = 0.3});
  CHECK_THAT(given.rows, Says(",2.000000,outside"));
  CHECK_THAT(given.warnings, !Says("heights"));

  const std::string heights = R"(PROJCS["p",UNIT["km",1000]],VERTCS["v",UNIT["foot",0.3048]])";
  // Over the cube's corner, whose top is at 110 m, and 121.92 m up.
  CHECK_THAT(
      run_job(las(heights, {500'000, 9'000'000, 400'000}), {.frame = CoordinateFrame::map}).rows,
      Says(",11.920000,outside"));
  CHECK_THAT(run_job(las(heights, {500'000, 9'000'000, 340'000}), {}).warnings,
             Says("--frame map"));
}

TEST_CASE("on the map, a unit that the file or its format states wins over the map's") {
  const auto on_map = [](const std::string& text, double map_unit) {
    const Outcome outcome = run_job(text, {.frame = CoordinateFrame::map}, false, map_unit);
    CHECK(outcome.warnings.empty());
    return outcome.rows;
  };
  const std::string ptx = "1\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";
  CHECK_THAT(on_map(ptx + "499995 9000005 110.25", 0.001), Says(",0.250000,outside"));
  CHECK_THAT(on_map("x [m],y [m],z [m]\n499995,9000005,110.25", 0.001), Says(",0.250000,outside"));
  CHECK_THAT(on_map("x [cm],y [cm],z [cm]\n49999500,900000500,11025", 1),
             Says(",0.250000,outside"));
  CHECK_THAT(on_map("499995000,9000005000,110250", 0.001), Says(",0.250000,outside"));
  // In US survey feet, 1 m north of the cube.
  CHECK_THAT(on_map("x_ft,y_ft,z_ft\n1640400,29527536.0891667,344", 1200.0 / 3937),
             Says(",1.000000,outside"));
}

TEST_CASE("a withheld point keeps its row and its place, and gets no answer") {
  std::string las = LasSketch{.points = {{1000, 2000, 3000}, {4000, 5000, 6000}}}.bytes();
  las[375 + 15] = 4;
  const Outcome outcome = run_job(las, {});
  CHECK_THAT(outcome.rows, Says("1.000000,2.000000,3.000000,,invalid") &&
                               Says("4.000000,5.000000,6.000000,-4.000000,inside"));
  CHECK_THAT(outcome.warnings, Says("1 points are marked as withheld"));
}

TEST_CASE("a scan of nothing but NaN gets a warning") {
  CHECK_THAT(run_job("x,y,z\nnan,nan,nan\nnan,1,inf", {}).warnings,
             Says("in.csv: no row holds a point"));
  CHECK(run_job("x,y,z\nnan,nan,nan\n1,1,1", {}).warnings.empty());
  Report report{mapped_cube().scene};
  report.add(std::vector(9, glm::dvec3{NAN}));
  CHECK_THAT(report.inspection().warnings.at(0), Says("none of the points is finite"));
}

TEST_CASE("hits and normals are written in the rays' frame") {
  CHECK(run_job("499995000,9000012000,105000,0,-7,0\n0,0,0,0,0,0",
                {.unit = 0.001, .frame = CoordinateFrame::map}, true)
            .rows ==
        "2.000000,499995000.000000,9000010000.000000,105000.000000,0.000000,1.000000,0.000000,"
        "0.000000,0.000000,ID,IfcWall\n,,,,,,,,,,\n");
}

TEST_CASE("points that cannot be of the model get a likely cause") {
  CHECK_THAT(run_job("499995,9000001,101\n499991,9000009,109", {}).warnings,
             Says("do not overlap") && Says("--frame map"));
  CHECK_THAT(run_job("0,0,0\n9000,9000,9000", {}).warnings,
             Says("thousandfold") && Says("--units mm"));
  CHECK_THAT(run_job("100,0,0\n105,5,5", {}).warnings,
             Says("do not overlap") && Says("--transform"));
  CHECK_THAT(run_job("x [mm],y [mm],z [mm]\n1,1,1", {}).warnings, Says("--units mm"));
  std::string tiny;
  for (int i = 0; i < 100; ++i) tiny += "0.001,0.002," + std::to_string(i * 1e-4) + '\n';
  CHECK_THAT(run_job(tiny, {}).warnings, Says("too small"));
  CHECK(run_job("-5,-5,-5\n15,15,15", {}).warnings.empty());
  Model local = mapped_cube();
  local.to_map.reset();
  CHECK_THROWS_WITH(job::to_model({.frame = CoordinateFrame::map}, local),
                    Says("no IfcMapConversion"));
}

TEST_CASE("a transform is read row by row, and refused if it is none") {
  const Scratch scratch;
  const auto read = [&](const std::string& text) {
    return points::read_transform(scratch.put("m.txt", text));
  };
  for (const char* text :
       {"0 -1 0 1.5\r\n1 0 0 2\r\n0 0 1 3\r\n0 0 0 1\r\n",
        "# a\n0;-1;0;1,5\n1;0;0;2\n0;0;1;3\n0;0;0;1", "0, -1, 0, 1.5\n1,0,0,2\n0,0,1,3\n0,0,0,1"}) {
    CHECK(read(text) * glm::dvec4{1, 0, 0, 1} == glm::dvec4{1.5, 3, 3, 1});
  }
  CHECK_THROWS_WITH(read("1 0 0\n0 1 0\n0 0 1"), Says("16 numbers, not 9"));
  CHECK_THROWS_WITH(read("1 0 0 0\n0 1 0 0\n0 0 1 0\n5 6 7 1"), Says("last row"));
  CHECK_THROWS_WITH(read("1 0 0 0\n0 1 0 0\n0 0 0 0\n0 0 0 1"), Says("invertible"));
}

TEST_CASE("a job that fails or is stopped late leaves its input as it was") {
  const Scratch scratch;
  std::string text = "x,y,z\n";
  for (int i = 0; i < 1000; ++i) text += "1,2,3\n";
  const std::filesystem::path path = scratch.put("in.csv", text + "1,2,x\n");
  job::FileJob job{path, path, {}, 10};
  CHECK_THROWS_WITH(job::classify_job(mapped_cube(), job, {}), Says("line 1002"));
  CHECK(bytes_of(path) == text + "1,2,x\n");

  scratch.put("in.csv", text);
  job.options.progress = [](double) { throw Error{"stop"}; };
  CHECK_THROWS_WITH(job::classify_job(mapped_cube(), job, {}), "stop");
  CHECK(bytes_of(path) == text);
  CHECK(scratch.file_count() == 1);

  job.options.progress = [](double) {};
  CHECK(job::classify_job(mapped_cube(), job, {}) == StateCounts{.inside = 1000});
  CHECK_THAT(bytes_of(path), Says("-1.000000,inside"));
}

}  // namespace ifcsdf::test

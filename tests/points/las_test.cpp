#include <unistd.h>

#include "ifcsdf/error.h"
#include "support/catch.h"
#include "support/las_files.h"

namespace ifcsdf::test {
namespace {

constexpr double foot = 0.3048;
constexpr double us_foot = 1200.0 / 3937;

points::StatedUnits units_of(const LasSketch& sketch) {
  offer_as_seed(sketch.bytes());
  return points::open_reader({points::open_bytes(sketch.bytes()), "a"})->layout().stated_units;
}

/// 0 stands for no unit.
void check_units(const points::StatedUnits& units, double horizontal, double vertical) {
  CHECK_THAT(units.horizontal.value_or(0), WithinRel(horizontal, 1e-14));
  CHECK_THAT(units.vertical.value_or(0), WithinRel(vertical, 1e-14));
}

LasRecord geo_keys(const std::vector<std::array<std::uint16_t, 4>>& keys) {
  LasRecord record{"LASF_Projection", 34735, raw(std::array<std::uint16_t, 3>{1, 1, 0})};
  record.payload += raw<std::uint16_t>(keys.size());
  for (const auto& key : keys) record.payload += raw(key);
  return record;
}

/// Describes one extra byte.
LasRecord one_field(const std::string& name) {
  std::string descriptor = std::string{"\0\0\1\0", 4} + name;
  descriptor.resize(192);
  return {"LASF_Spec", 4, descriptor};
}

}  // namespace

TEST_CASE("LAS 1.5 is read, and its copy keeps the longer header") {
  std::string bytes = LasSketch{.minor_version = 5}.bytes();
  bytes.replace(375, 18, "times and offset..");
  const std::string copy = convert(bytes, "a", "b.las").output;
  CHECK(copy.substr(375, 18) == "times and offset..");
  CHECK(convert(copy, "b.las").positions == std::vector<glm::dvec3>{{1, 2, 3}});
  CHECK_THROWS_WITH(convert(LasSketch{.minor_version = 6}.bytes(), "a"), Says("1.6 is not read"));
}

TEST_CASE("well-known text gives the units of the axes, and no others") {
  const std::string base =
      R"(GEOGCS["g",DATUM["d",SPHEROID["s",6378137,298]],UNIT["degree",0.01745]])";
  const std::string in_feet = R"(PROJCS["a [ft], ""b""",)" + base + R"(,UNIT["foot",0.3048]])";
  const std::string projected =
      R"(PROJCRS["p",BASEGEOGCRS["g",DATUM["d",ELLIPSOID["e",1,2,LENGTHUNIT["metre",1]]]],)"
      R"(CONVERSION["c",PARAMETER["False easting",0,LENGTHUNIT["kilometre",1000]]],)";
  const std::string axes = R"(AXIS["x",east,LENGTHUNIT["foot",0.3048]],AXIS["y",north])";
  const std::string heights = R"(VERTCRS["v",CS[vertical,1],AXIS["h",up,LENGTHUNIT["metre",1]]])";
  const std::tuple<std::string, double, double> cases[] = {
      {in_feet, foot, 0},
      {"COMPD_CS[\"c\"," + in_feet + R"(,VERT_CS["v",UNIT["metre",1],AXIS["Up",UP]]])", foot, 1},
      {in_feet + R"(,VERTCS["v",UNIT["Foot_US",0.3048006]])", foot, us_foot},
      {R"(PROJCS["p",UNIT["m",1],VERTCS["v",UNIT["US survey foot",1.0]]])", 1, us_foot},
      {"local_cs (\n \"site\", unit (\"millimetre\", 1E-3))", 1e-3, 0},
      {"COMPOUNDCRS[\"c\"," + projected + "CS[Cartesian,2]," + axes + "]," + heights + "]", foot,
       1},
      {projected + R"(CS[Cartesian,2],AXIS["x",east],AXIS["y",north],LENGTHUNIT["ft",0.3048]])",
       foot, 0},
      {projected + "CS[Cartesian,3]," + axes + R"(,AXIS["h",up,LENGTHUNIT["metre",1]]])", foot, 1},
      {"BOUNDCRS[SOURCECRS[" + projected + "CS[Cartesian,2]," + axes + "]],TARGETCRS[" + heights +
           "]]",
       foot, 0},
      {heights, 0, 1},
      {"", 0, 0},
  };
  for (const auto& [text, horizontal, vertical] : cases) {
    CAPTURE(text);
    check_units(units_of({.records = {wkt_record(text)}}), horizontal, vertical);
    check_units(units_of({.extended = {{"other", 1, "abc"}, wkt_record(text)}}), horizontal,
                vertical);
  }
  const std::pair<std::string, const char*> doubts[] = {
      {base, "degrees"},
      {R"(GEOGCRS["g",CS[ellipsoidal,2],AXIS["lat",north,ANGLEUNIT["degree",0.01745]]])",
       "degrees"},
      {R"(PROJCS["p",UNIT["rod",-5]])", "not used"},
      {in_feet.substr(0, 40), "not well-known text"},
      {"A" + std::string(60000, '['), "not well-known text"},
  };
  for (const auto& [text, doubt] : doubts) {
    const points::StatedUnits units = units_of({.records = {wkt_record(text)}});
    check_units(units, 0, 0);
    CHECK_THAT(units.doubts.at(0), Says(doubt));
  }
}

TEST_CASE("GeoTIFF keys give units by themselves or by a coordinate system") {
  const auto of = [](const std::vector<std::array<std::uint16_t, 4>>& keys) {
    return units_of(
        {.records = {geo_keys(keys), {"LASF_Projection", 34736, raw(9.0) + raw(0.25)}}});
  };
  check_units(of({{3072, 0, 1, 26918}, {3076, 0, 1, 9003}, {4096, 0, 1, 5703}, {4099, 0, 1, 9002}}),
              us_foot, foot);
  check_units(of({{3072, 0, 1, 2263}, {4096, 0, 1, 5703}}), us_foot, 1);
  check_units(of({{3072, 0, 1, 25832}, {4096, 0, 1, 6360}}), 1, us_foot);
  check_units(of({{3072, 0, 1, 2994}, {4096, 0, 1, 5103}}), foot, 0);
  check_units(of({{3072, 0, 1, 32767}, {3076, 0, 1, 32767}, {3077, 34736, 1, 1}}), 0.25, 0);
  CHECK_THAT(of({{3076, 0, 1, 32632}}).doubts.at(0), Says("no known unit"));
  CHECK_THAT(of({{1024, 0, 1, 2}}).doubts.at(0), Says("degrees"));

  const std::vector both{geo_keys({{3076, 0, 1, 9002}}), wkt_record(R"(PROJCS["p",UNIT["m",1]])")};
  check_units(units_of({.records = both}), 1, 0);
  check_units(units_of({.records = both, .global_encoding = 0}), foot, 0);
}

TEST_CASE("the code of a compound system gives both of its units") {
  const auto of = [](const std::vector<std::array<std::uint16_t, 4>>& keys) {
    return units_of({.records = {geo_keys(keys)}});
  };
  check_units(of({{3072, 0, 1, 8767}}), us_foot, us_foot);
  check_units(of({{3072, 0, 1, 8700}}), foot, foot);
  check_units(of({{3072, 0, 1, 8767}, {4096, 0, 1, 5703}}), us_foot, 1);
  check_units(of({{3072, 0, 1, 26918}, {4096, 0, 1, 8767}}), 1, us_foot);
  CHECK(of({{3072, 0, 1, 8767}}).doubts.empty());
  CHECK(of({{3072, 0, 1, 7415}}).horizontal == 1);
  CHECK_THAT(of({{3072, 0, 1, 9707}}).doubts.at(0), Says("degrees"));
}

TEST_CASE("units that a LAS file states twice, and differently, are told of") {
  const auto doubts = [](const std::vector<LasRecord>& records) {
    return units_of({.records = records}).doubts;
  };
  const LasRecord in_metres = wkt_record(R"(PROJCS["p",UNIT["m",1]])");
  CHECK_THAT(doubts({geo_keys({{3076, 0, 1, 9002}}), in_metres}).at(0), Says("different units"));
  CHECK(doubts({geo_keys({{3076, 0, 1, 9001}}), in_metres}).empty());
  CHECK_THAT(doubts({geo_keys({{3072, 0, 1, 2263}, {3076, 0, 1, 9001}})}).at(0), Says("EPSG:2263"));
}

TEST_CASE("an intensity of any range fills the 16 bits that LAS has for it, and is kept too") {
  const auto written = [](const std::string& first, const std::string& second,
                          std::size_t chunk_rows = 9) {
    return convert("x,y,z,Intensity\n0,0,0," + first + "\n1,1,1," + second, "a.csv", "b.las",
                   {.chunk_rows = chunk_rows});
  };
  const auto field = [](const Conversion& made) {
    return convert(made.output, "b.las").column("intensity");
  };
  CHECK(field(written("0.2", "1")) == std::vector<double>{13107, 65535});
  CHECK(field(written("310", "nan")) == std::vector<double>{310, 0});
  CHECK(field(written("-2048", "-1229")) == std::vector<double>{0, 13107});
  CHECK(field(written("20000", "100000")) == std::vector<double>{13107, 65535});
  CHECK(convert(written("0.2", "1").output, "b.las").column("input_Intensity") ==
        std::vector<double>{0.2, 1});

  const Conversion late = written("0.2", "7", 1);
  CHECK(field(late) == std::vector<double>{13107, 65535});
  CHECK_THAT(late.warnings.at(0), Says("later ones are cut off"));
}

TEST_CASE("extra bytes may be described after the points") {
  const std::string bytes = LasSketch{.extended = {one_field("echo")}, .extra_bytes = "*"}.bytes();
  const Conversion read = convert(bytes, "a", "b.las");
  CHECK(read.column("echo") == std::vector<double>{42});
  const Conversion again = convert(read.output, "b.las");
  CHECK(again.column("echo") == std::vector<double>{42});
  CHECK(again.column("distance") == std::vector<double>{0.25});
  CHECK(again.warnings.empty());
  CHECK(read.output.at(read.output.size() - 192 - 60 + 18) == 7);  // Superseded.

  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  REQUIRE(::write(ends[1], bytes.data(), bytes.size()) == std::ssize(bytes));
  points::Input piped{points::open_file("/dev/fd/" + std::to_string(ends[0])), "a"};
  for (const int end : ends) ::close(end);
  std::string warning;
  (void)points::open_reader(std::move(piped), {.warn = [&](const auto& line) { warning += line; }});
  CHECK_THAT(warning, Says("pipe"));
}

TEST_CASE("extended records that are not where the header says are looked for after the points") {
  const bool present = GENERATE(false, true);
  const std::uint64_t start = GENERATE(0, 100, 380, 5000);
  LasSketch sketch{.extra_bytes = "*"};
  if (present) sketch.extended = {one_field("echo")};
  std::string bytes = sketch.bytes();
  bytes.replace(235, 12, raw(start) + raw(1));
  if (!present && start == 380) {  // Among the points, so their count may be what is wrong.
    CHECK_THROWS_WITH(convert(bytes, "a"), Says("no room"));
    return;
  }
  const Conversion read = convert(bytes, "a", "b.las");
  CHECK_THAT(read.warnings.at(0), Says(present ? "they follow the points" : "none is there"));
  const Conversion again = convert(read.output, "b.las");
  CHECK(again.column(present ? "echo" : "extra_bytes") == std::vector<double>{42});
  CHECK(again.warnings.empty());
}

TEST_CASE("colours reach PLY as bytes, and LAS in 16 bits") {
  const auto greens = [](const std::string& bytes, const std::string& output) {
    return convert(convert(bytes, "a", output).output, output).column("green");
  };
  const auto grey_las = [](const std::vector<std::uint16_t>& greys) {
    return LasSketch{.points = std::vector(greys.size(), glm::ivec3{0}), .greys = greys}.bytes();
  };
  const std::vector<double> bytes{0, 200, 200, 255};
  CHECK(greens(grey_las({0, 200 * 256, 200 * 257, 65535}), "b.ply") == bytes);
  CHECK(greens(grey_las({0, 200, 200, 255}), "b.ply") == bytes);
  CHECK_THAT(convert(grey_las({0, 9, 999}), "a", "b.ply", {.chunk_rows = 1}).warnings.at(0),
             Says("too bright"));

  const std::string reals = "x,y,z,red,green,blue\n0,0,0,1,0.2,0\n0,0,0,0,1,1\n";
  CHECK(greens(reals, "b.ply") == std::vector<double>{51, 255});
  CHECK(greens(reals, "b.las") == std::vector<double>{13107, 65535});
  CHECK(convert(convert(reals, "a", "b.ply").output, "b").column("red") ==
        std::vector<double>{255, 0});
  CHECK(greens("x,y,z,red,green,blue\n0,0,0,60000,300,0\n", "b.las") == std::vector<double>{300});
}

}  // namespace ifcsdf::test

#include <cmath>

#include "support/catch.h"
#include "support/point_files.h"

namespace ifcsdf::test {
namespace {

using namespace std::string_literals;
using Positions = std::vector<glm::dvec3>;

const Positions two_points{{1.5, -2, 3}, {1200.25, 5, 0.125}};

Conversion read_text(const std::string& text, const points::ReadOptions& options = {}) {
  return convert(text, "in.txt", "out.csv", options);
}

std::string widened(const std::u16string& text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("text gives the same points however it was saved") {
  const std::vector<std::string> files{
      "x,y,z\n1.5,-2,3\n1200.25,5,0.125\n",
      "1.5 -2 3\n1200.25 5 0.125",
      "  1.5\t -2   3 \r\n\r\n1.20025e3 +5 .125\r\n\x1a",
      "1.5, -2, 3,\r1200.25, 5, 0.125,\r",
      "\ufeffX;Y;Z\r\n1,5;-2;3\r\n;;\r\n1.200,25;5;0,125\r\n",
      "sep=|\nx|y|z\n1.5|\u22122|3\n1'200.25|5|0.125\n",
      "1,5 -2 3\n1200,25 5 0,125\n",
      "\"x\",\"y\",\"z\"\n\"1,5\",\"-2\",\"3\"\n\"1 200,25\",\"5\",\"0,125\"\n",
      "x,y,z\n1.5,-2,3\n\"1,200.25\",5,0.125\n",
      "Site 4, level 2\n\n# from the "
      "north\nZ\tEasting\tNorthing\nm\tm\tm\n3\t1.5\t-2\n0.125\t1200.25\t5\n",
      "//X,Y,Z\n2\n1.5,-2,3\n1200.25,5,0.125\n",
      "# y x z\n-2 1.5 3\n% between\n5 1200.25 0.125\n",
      "X [m] Y [m] Z [m]\n1.5 -2 3\nX [m] Y [m] Z [m]\n1200.25 5 0.125\n",
      "P1 1.5 -2 3\nP2 1200.25 5 0.125\n",
      ",pos_x,pos_y,pos_z\n0,1.5,-2,3\n1,1200.25,5,0.125\n",
      widened(u"\ufeffx\ty\tz\r\n1.5\t-2\t3\r\n1200.25\t5\t0.125\r\n", false),
      widened(u"x,y,z\n1.5,-2,3\n1200.25,5,0.125", true),
  };
  for (const std::string& file : files) {
    CAPTURE(file);
    CHECK(read_text(file).positions == two_points);
    CHECK(read_text(file, {.chunk_rows = 1}).positions == two_points);
  }
}

TEST_CASE("ray files get the same treatment") {
  for (const std::string file :
       {"1 2 3 0 0.5 -1", "DZ;dy;dx;Origin X;origin_y;oz\r\n-1;0,5;0;1;2;3\r\n"}) {
    const Conversion rays = read_text(file, {.rows = points::RowKind::rays});
    CHECK(rays.positions == Positions{{1, 2, 3}});
    CHECK(rays.directions == Positions{{0, 0.5, -1}});
    CHECK(rays.output == "distance,x,y,z,nx,ny,nz,s,t,element,class\n,,,,,,,,,,\n");
  }
}

TEST_CASE("doubtful text is refused with the option that settles it") {
  const std::string numbered = "101,20.5,10.5,1\n102,21.5,11.5,2\n";
  CHECK_THROWS_WITH(read_text(numbered), Says("point numbers") && Says("--columns"));
  CHECK(read_text(numbered, {.columns = {"3", "2", "4"}}).positions[1] ==
        glm::dvec3{11.5, 21.5, 2});

  const std::string grouped = "1,200\t850\t2,400\n";
  CHECK_THROWS_WITH(read_text(grouped), Says("line 1") && Says("--decimal"));
  CHECK(read_text(grouped, {.decimal = '.'}).positions == Positions{{1200, 850, 2400}});
  CHECK(read_text(grouped, {.decimal = ','}).positions == Positions{{1.2, 850, 2.4}});

  CHECK_THROWS_WITH(read_text("lat,lon,h\n1,2,3\n"), Says("--columns"));
  CHECK(read_text("lat,lon,h\n1,2,3\n", {.columns = {"LON", "lat", "h"}}).positions ==
        Positions{{2, 1, 3}});
  CHECK_THROWS_WITH(read_text("x,x,y,z\n1,2,3,4\n"), Says("--columns"));
  CHECK_THROWS_WITH(read_text("1,5,2,25,3,5\n"), Says("decimal marks"));
  CHECK_THROWS_WITH(read_text("x,y,z\n1,5,2,25,3,5\n"), Says("line 2: 6 values for 3 columns"));
}

TEST_CASE("a bad row is reported with its line, even the first") {
  CHECK_THROWS_WITH(read_text("x,y,z\r\n\r\n1,2,3\r\n4,five,6\r\n"),
                    Says("in.txt: line 4: y is \"five\""));
  CHECK_THROWS_WITH(read_text("1 2 x3\n4 5 6\n7 8 9\n"), Says("line 1"));
  CHECK_THROWS_WITH(read_text("1 2 3\n4 5"), Says("line 2") && Says("no value"));
  CHECK_THROWS_WITH(read_text("x,y,z,n\n1,2,3,\"a\nb\"\n1,2,?,c\n"), Says("line 4"));
  CHECK_THROWS_WITH(read_text("x,y,z,n\n1,2,3,\"a\n"), Says("never closed"));
  CHECK_THROWS_WITH(read_text("x,y,z\n" + std::string(3 << 20, '1')), Says("limit"));
  CHECK_THROWS_WITH(read_text(" \n"), Says("empty"));
  CHECK_THROWS_WITH(read_text("\x01\x02\0\0\x03"s), Says("not a text"));
}

TEST_CASE("rows with no value keep their place") {
  const Positions read =
      read_text("x,y,z\nNaN,nan,NAN\n1,,3\n#DIV/0!,2,3\ninf,2,3\n1,2,\n4,5,6\n").positions;
  REQUIRE(read.size() == 6);
  for (int row = 0; row < 5; ++row) {
    CHECK_FALSE(std::isfinite(read[row].x + read[row].y + read[row].z));
  }
  CHECK(read[5] == glm::dvec3{4, 5, 6});
}

TEST_CASE("what may be misread gets a warning") {
  CHECK_THAT(read_text("id,x,y,z\n#12,1,2,3\n").warnings.at(0), Says("line 2 looks like a row"));
  CHECK_THAT(read_text("x,y,z,name\n1,2,3,S\xfc\n").warnings.at(0), Says("line 2 is not UTF-8"));
  CHECK_THAT(read_text("Site 4\n1 2 3\n").warnings.at(0), Says("title at line 1"));
  CHECK(read_text("# x y z\n# from the north\n1 2 3\n").warnings.empty());
}

TEST_CASE("PTS is read whatever its counts say") {
  const Conversion pts =
      convert("1\n1.5 -2 3 -1200 1 2 3\n5\n1200.25 5 0.125 0.5 4 5 6\n", "in.pts");
  CHECK(pts.positions == two_points);
  CHECK(pts.names == std::vector<std::string>{"intensity", "red", "green", "blue"});
  CHECK(pts.values[0] == std::vector{-1200.0, 0.5});
  CHECK(pts.warnings == std::vector<std::string>{"in.pts: line 3 counts 5 points, but 1 follow"});
  CHECK(convert("1.5 -2 3\n1200.25 5 0.125\n", "in.pts").positions == two_points);
}

TEST_CASE("labels in a PTS file are not taken for its intensity and colours") {
  const std::string labelled = convert("1 2 3\n", "in.xyz", "out.pts").output;
  CHECK(convert(labelled, "out.pts").names ==
        std::vector<std::string>{"distance", "state", "element", "class"});
}

TEST_CASE("a column that could be read as a coordinate is renamed, so that the output reads back") {
  for (const std::string output : {"out.csv", "out.ply", "out.npy"}) {
    const std::string written =
        convert("X [mm],a,b,c\n9,1,2,3\n", "in", output, {.columns = {"a", "b", "c"}}).output;
    CHECK(convert(written, output).positions == Positions{{1, 2, 3}});
  }
}

TEST_CASE("other columns follow the answers, and stay text in a spreadsheet") {
  const std::string file =
      "class;x;y;z;w\n\"a;\"\"b\"\"\";1;2;3;-0,50\n=1+1;5400000,123456789;5;6;\n";
  CHECK(read_text(file).output ==
        "x,y,z,distance,state,element,class,input_class,w\n"
        "1.000000,2.000000,3.000000,0.250000,outside,ID,IfcWall,\"a;\"\"b\"\"\",-0.50\n"
        "5400000.123456789,5.000000,6.000000,0.250000,outside,ID,IfcWall,'=1+1,\n");
  CHECK(convert(widened(u"x,y,z,n\n1,2,3,é\U0001F3E0", false), "in")
            .output.ends_with(",é\U0001F3E0\n"));
}

TEST_CASE("a long file keeps its order across blocks and chunks") {
  std::string file = "x,y,z,note\r\n";
  Positions expected;
  for (int i = 0; i < 40'000; ++i) {
    file += std::to_string(i) + ",1,2,\"two\r\nlines\"\r\n";
    expected.emplace_back(i, 1, 2);
  }
  CHECK((read_text(file, {.chunk_rows = 17'001}).positions == expected));
  CHECK_THROWS_WITH(read_text(file + "1,2,z\n"), Says("line 80002"));
}

}  // namespace ifcsdf::test

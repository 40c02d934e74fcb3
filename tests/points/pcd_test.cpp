#include <cmath>

#include "ifcsdf/error.h"
#include "points/pcd/lzf.h"
#include "support/catch.h"
#include "support/point_files.h"

namespace ifcsdf::test {
namespace {

using namespace std::string_literals;

/// Two points, with padding, a packed colour and a field of two values.
const std::string mixed_fields =
    "VERSION .7\nFIELDS label z _ x y rgb pair\nSIZE 2 8 1 4 4 4 1\nTYPE I F U F I F U\n"
    "COUNT 1 1 2 1 1 1 2\nWIDTH 1\nHEIGHT 2\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS 2\nDATA ";

/// For each field, its bytes in each point.
std::vector<std::array<std::string, 2>> mixed_values() {
  return {{raw<std::int16_t>(10), raw<std::int16_t>(-300)},
          {raw(3.0), raw<double>(NAN)},
          {"..", ".."},
          {raw(1.5F), raw(4.0F)},
          {raw(-2), raw(5)},
          {raw(0x4A8040E0), raw(0x010203)},
          {"\1\2", "\3\4"}};
}

/// LZF with literal runs alone, after its two sizes.
std::string stored_as_lzf(const std::string& bytes) {
  std::string packed;
  for (std::size_t at = 0; at < bytes.size(); at += 32) {
    const std::string run = bytes.substr(at, 32);
    packed += static_cast<char>(run.size() - 1) + run;
  }
  return raw<std::uint32_t>(packed.size()) + raw<std::uint32_t>(bytes.size()) + packed;
}

std::string mixed_binary() {
  std::string file = mixed_fields + "binary\n";
  for (const int point : {0, 1}) {
    for (const auto& field : mixed_values()) file += field.at(point);
  }
  return file;
}

std::string mixed_compressed(bool padded) {
  std::string columns;
  for (const auto& [first, second] : mixed_values()) {
    if (padded || first != "..") columns += first + second;
  }
  return mixed_fields + "binary_compressed\n" + stored_as_lzf(columns);
}

std::string xyz_pcd(const std::string& rest) {
  return "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\n" + rest;
}

}  // namespace

TEST_CASE("PCD gives the same in each of its three forms") {
  const std::string file = GENERATE(
      mixed_fields + "ascii\n10 3 0 0 1.5 -2 4.202608e6 1 2\n-300 nan 0 0 4 5 9.25571649e-41 3 4",
      mixed_fields + "ascii\n10 3 0 0 1.5 -2 4286595296 1 2\n-300 nan 0 0 4 5 66051 3 4",
      mixed_binary(), mixed_binary() + std::string(100, '\0'), mixed_compressed(true),
      mixed_compressed(false));
  const std::size_t chunk_rows = GENERATE(1, 10);
  const Conversion read = convert(file, "a", "b.ply", {.chunk_rows = chunk_rows});
  REQUIRE(read.positions.size() == 2);
  CHECK(read.positions[0] == glm::dvec3{1.5, -2, 3});
  CHECK((read.positions[1].x == 4 && read.positions[1].y == 5 && std::isnan(read.positions[1].z)));
  CHECK(read.names ==
        std::vector<std::string>{"label", "red", "green", "blue", "pair_0", "pair_1"});
  CHECK(read.values == std::vector<std::vector<double>>{
                           {10, -300}, {0x80, 1}, {0x40, 2}, {0xE0, 3}, {1, 3}, {2, 4}});
  CHECK(read.stations == Stations(2));
  CHECK(read.warnings.empty());
}

TEST_CASE("LZF repeats earlier bytes, and its own") {
  CHECK(points::unpack_lzf("\2abc\x20\2", 6) == "abcabc");
  CHECK(points::unpack_lzf("\1ab\x60\1\0c"s, 8) == "abababac");
  CHECK(points::unpack_lzf("\0a\0b\xE0\xFF\0\x21\x09"s, 269) ==
        'a' + std::string(265, 'b') + "abb");
  for (const std::string& damaged :
       {"\2ab"s, "\0a\x20\1"s, "\0a\x20"s, "\0a\xE0\0"s, "\0a"s, "\4abcde"s}) {
    CHECK_FALSE(points::unpack_lzf(damaged, 4));
  }
}

TEST_CASE("ASCII PCD keeps all digits of coordinates and of 64-bit integers") {
  const Conversion read = convert(
      "# .PCD\nCOLUMNS x y z t\nSIZE 4 4 4 8\nTYPE F F F U\nPOINTS 1\nDATA ascii\n"
      "500000.123 5400000.456 1 1700000000123456789\n",
      "a");
  CHECK(read.positions == std::vector<glm::dvec3>{{500000.123, 5400000.456, 1}});
  CHECK_THAT(read.output, Says("1700000000123456789"));
}

TEST_CASE("binary PCD data may start with a line feed, after either line end") {
  const std::string end = GENERATE("\n", "\r\n");
  std::string file;
  for (const char* line : {"FIELDS x y z", "SIZE 1 1 1", "TYPE U U U", "WIDTH 1", "DATA binary"}) {
    file += line + end;
  }
  CHECK(convert(file + "\n\r\n", "a").positions == std::vector<glm::dvec3>{{10, 13, 10}});
}

TEST_CASE("a PCD viewpoint is a station, and moves no point") {
  const Conversion read =
      convert(xyz_pcd("VIEWPOINT 7 8 9 0 0 0 1\nPOINTS 1\nDATA ascii\n1 2 3"), "a");
  CHECK(read.positions == std::vector<glm::dvec3>{{1, 2, 3}});
  CHECK(read.stations == Stations{glm::dvec3{7, 8, 9}});
  CHECK_THAT(read.warnings.at(0), Says("VIEWPOINT"));
}

TEST_CASE("a PCD file that is cut short anywhere is an error") {
  for (const std::string& bytes : {mixed_binary(), mixed_compressed(false)}) {
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      CAPTURE(size);
      CHECK_THROWS_AS(convert(bytes.substr(0, size), "a.pcd"), Error);
    }
  }
}

TEST_CASE("a broken PCD file is refused with its cause", "[limits]") {
  const std::string most = "18446744073709551615";
  const std::pair<std::string, const char*> refusals[] = {
      {xyz_pcd("POINTS " + most + "\nDATA binary\n"), "truncated"},
      {xyz_pcd("POINTS " + most + "\nDATA ascii\n1 2 3\n"), "the file ends after 1"},
      {xyz_pcd("POINTS " + most + "\nDATA binary_compressed\n") + raw(0) + raw(12),
       "unpacks to 12"},
      {xyz_pcd("POINTS 300000000\nDATA binary_compressed\n") + raw(2) + raw(3600000000U) + "\0a"s,
       "damaged"},
      {xyz_pcd("WIDTH " + most + "\nHEIGHT 2\nDATA ascii\n"), "line 5: WIDTH times HEIGHT"},
      {xyz_pcd("COUNT 1 1 " + most + "\nPOINTS 0\nDATA ascii\n"), "limit of 1024"},
      {xyz_pcd("COUNT 1 1\nPOINTS 0\nDATA ascii\n"), "line 5: COUNT has 2 values"},
      {xyz_pcd("DATA ascii\n"), "no POINTS line"},
      {xyz_pcd("POINTS 1\nDATA zip\n"), "line 6: DATA must be"},
      {xyz_pcd("POINTS 1\nDATA ascii\n1 2\n"), "line 7: 2 values"},
      {xyz_pcd("POINTS 1\nDATA ascii\n1 2 c\n"), "line 7: \"z\" is \"c\""},
      {xyz_pcd("POINTS 1\nDATA ascii\n1 2 3\n4 5 6\n"), "more follows"},
      {xyz_pcd("POINTS 0\nDATA binary\n") + raw(glm::vec3{1}), "more follows"},
      {"FIELDS x y z\nSIZE 4 4 2\nPOINTS 0\nDATA ascii\n", "which is no number"},
      {"FIELDS a b\nPOINTS 0\nDATA ascii\n", "do not name"},
      {std::string(1 << 21, '\n') + xyz_pcd(""), "limit of 1 MiB"},
  };
  for (const auto& [bytes, cause] : refusals) {
    CAPTURE(bytes.substr(0, 120));
    CHECK_THROWS_WITH(convert(bytes, "a.pcd"), Says(cause));
  }
}

TEST_CASE("a PCD field may be a bool") {
  const std::string head = "FIELDS x y z keep\nSIZE 1 1 1 1\nTYPE U U U B\nPOINTS 2\nDATA ";
  for (const std::string& data : {"ascii\n1 2 3 0\n4 5 6 1\n"s, "binary\n\1\2\3\0\4\5\6\1"s})
    CHECK(convert(head + data, "a").column("keep") == std::vector<double>{0, 1});
}

}  // namespace ifcsdf::test

#include <algorithm>

#include "ifcsdf/error.h"
#include "support/catch.h"
#include "support/point_files.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

const std::filesystem::path fixtures = IFCSDF_SOURCE_DIR "/tests/fixtures/points";

void check_fixture_points(const Conversion& read) {
  const std::vector<glm::dvec3> expected{{1.5, -2.25, 3}, {100, 0.125, -7.5}, {-0.5, 20, 0}};
  REQUIRE(read.positions.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i)
    CHECK(glm::distance(read.positions[i], expected[i]) < 1e-12);
  CHECK(std::count(read.values.begin(), read.values.end(), std::vector<double>{7, 300, 65535}) ==
        1);
}

template <class T>
std::string patched(const std::string& name, std::size_t offset, T value) {
  std::string bytes = bytes_of(fixtures / name);
  points::store(&bytes.at(offset), value);
  return bytes;
}

std::string replaced(const std::string& name, const std::string& from, const std::string& to) {
  std::string bytes = bytes_of(fixtures / name);
  return bytes.replace(bytes.find(from), from.size(), to);
}

}  // namespace

TEST_CASE("every format keeps points and attributes on the way to every other") {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator{fixtures}) {
    if (!entry.path().has_extension() || entry.path().extension() == ".py" ||
        !entry.is_regular_file())
      continue;
    ++files;
    for (const std::string output :
         {"out.csv", "out.xyz", "out.pts", "out.ply", "out.las", "out.npy"}) {
      CAPTURE(entry.path(), output);
      const Conversion first =
          convert(bytes_of(entry.path()), entry.path(), output, {.chunk_rows = 2});
      check_fixture_points(first);
      const Conversion second = convert(first.output, output);
      check_fixture_points(second);
      CHECK(std::count(second.values.begin(), second.values.end(), std::vector{0.25, 0.25, 0.25}) ==
            1);
    }
  }
  CHECK(files == 14);
}

TEST_CASE("a binary file that is cut short anywhere is an error") {
  for (const std::string name :
       {"format-3.las", "format-10.las", "little.ply", "big-faces-first.ply", "plain.npy",
        "fortran-big.npy", "structured.npy"}) {
    const std::string bytes = bytes_of(fixtures / name);
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      CAPTURE(name, size);
      CHECK_THROWS_AS(convert(bytes.substr(0, size), name, "out.las"), Error);
    }
  }
}

TEST_CASE("counts in a header are not trusted") {
  CHECK_THROWS_WITH(convert(patched("format-3.las", 107, UINT32_MAX), "a"),
                    Says("promises 4294967295 rows, but the file ends after 3"));
  CHECK_THROWS_WITH(convert(patched("format-3.las", 107, 0), "a"), Says("room for more"));
  CHECK_THAT(convert(patched("format-3.las", 107, 2), "a").warnings.at(0), Says("room for more"));
  CHECK_THROWS_WITH(convert(patched("format-3.las", 100, UINT32_MAX), "a"),
                    Says("runs into the points"));
  CHECK_THROWS_WITH(convert(patched("format-3.las", 96, UINT32_MAX), "a"), Says("limit"));
  CHECK_THROWS_WITH(convert(patched("format-10.las", 247, UINT64_MAX), "a"), Says("no room"));
  CHECK_THROWS_WITH(convert(patched("format-10.las", 247, std::uint64_t{4}), "a"), Says("no room"));
  CHECK_THROWS_WITH(convert(replaced("little.ply", "vertex 3", "vertex 18446744073709551615"), "a"),
                    Says("truncated"));
  CHECK_THROWS_WITH(convert(replaced("little.ply", "vertex 3", "vertex 2"), "a"),
                    Says("more follows"));
  CHECK_THROWS_WITH(convert(replaced("ascii.ply", "face 1", "face 99999999999999"), "a"),
                    Says("truncated"));
  CHECK_THROWS_WITH(
      convert(replaced("plain.npy", "(3, 4), }              ", "(999999999999999, 4), }"), "a"),
      Says("truncated"));
  CHECK_THROWS_WITH(
      convert(replaced("fortran-big.npy", "(3, 4), }              ", "(999999999999999, 4), }"),
              "a"),
      Says("truncated"));
  CHECK_THROWS_WITH(convert(replaced("plain.npy", "(3, 4)", "(2, 4)"), "a"), Says("more follows"));
}

TEST_CASE("what cannot be read is refused by name") {
  CHECK_THROWS_WITH(convert(patched("format-3.las", 104, std::uint8_t{0x83}), "a"),
                    Says("Python package") && Says("[laz]"));
  CHECK_THROWS_WITH(convert("ASTM-E57....", "a"), Says("Python package") && Says("[e57]"));
  CHECK_THROWS_WITH(convert(patched("format-3.las", 105, std::uint16_t{20}), "a"), Says("too few"));
  CHECK_THROWS_WITH(convert(patched("format-3.las", 131, 0.0), "a"), Says("scale"));
  CHECK_THROWS_WITH(convert(replaced("plain.npy", "<f8", "<c8"), "a"), Says("<c8"));
  CHECK_THROWS_WITH(convert(replaced("plain.npy", "(3, 4)", "(6, 2)"), "a"), Says("(N, 3)"));
  CHECK_THROWS_WITH(convert(replaced("ascii.ply", "300 ", "3.5 "), "a"),
                    Says("line 13: intensity"));
  CHECK_THROWS_WITH(convert("1 2 3\n", "a.las"), Says("does not start as a .las file"));
}

TEST_CASE("binary PLY data may start with a line feed, after either line end") {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string file;
    for (const char* line :
         {"ply", "format binary_little_endian 1.0", "element vertex 1", "property uchar x",
          "property list uint8 char more", "property uchar y", "property int8 z", "end_header"}) {
      file += line + end;
    }
    CHECK(convert(file + "\n\x02..\r\xff", "a").positions == std::vector<glm::dvec3>{{10, 13, -1}});
  }
}

TEST_CASE("LAS keeps survey coordinates, and refuses those that would overflow") {
  const std::string far = "x,y,z\n500000.1234,9999999.5678,250.0001\n";
  const glm::dvec3 read = convert(convert(far, "a", "b.las").output, "b.las").positions.at(0);
  CHECK(glm::distance(read, {500000.1234, 9999999.5678, 250.0001}) < 1e-8);
  CHECK_THROWS_WITH(convert(far + "0,0,0\n", "a", "b.las", {.chunk_rows = 1}), Says("overflows"));
  CHECK_THAT(convert(far + "0,0,0\n", "a", "b.las").warnings.at(0), Says("rounds them"));
}

TEST_CASE("a binary output tells of what it cannot hold") {
  const Conversion words =
      convert("x,y,z,note,w\n1,2,3,tree,1\n1,2,3,bush,2\n1,2,3,,many\n", "a", "b.ply");
  REQUIRE(words.warnings.size() == 2);
  CHECK_THAT(words.warnings[0], Says("\"note\" is left out"));
  CHECK_THAT(words.warnings[1], Says("1 values of \"w\""));
}

}  // namespace ifcsdf::test

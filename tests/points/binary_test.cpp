#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"
#include "ifcsdf/error.h"
#include "points/npy/header.h"
#include "support/catch.h"
#include "support/point_files.h"
#include "support/scratch.h"

namespace ifcsdf::test {
namespace {

const std::filesystem::path fixtures = IFCSDF_SOURCE_DIR "/tests/fixtures/points";

void check_fixture_points(const Conversion& read) {
  const std::vector<glm::dvec3> expected{{1.5, -2.25, 3}, {100, 0.125, -7.5}, {-0.5, 20, 0}};
  REQUIRE(read.positions.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK(glm::distance(read.positions[i], expected[i]) < 1e-12);
  }
  // LAS may hold an intensity twice: in its own field, and as it was given.
  const bool has_both = std::ranges::any_of(
      read.names, [](const std::string& name) { return lower_case(name) == "input_intensity"; });
  CHECK(std::ranges::count(read.values, std::vector<double>{7, 300, 65535}) == (has_both ? 2 : 1));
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

/// Version 1 of the format, with zeros for data.
std::string npy_of(const std::string& fields, std::size_t data_size) {
  const std::string text = "{'descr': [" + fields + "], 'fortran_order': False, 'shape': (1,)}\n";
  std::string start{"\x93NUMPY\1\0..", 10};
  points::store(&start[8], static_cast<std::uint16_t>(text.size()));
  return start + text + std::string(data_size, '\0');
}

std::string repeated(const std::string& piece, int count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

}  // namespace

TEST_CASE("every format keeps points and attributes on the way to every other") {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator{fixtures}) {
    if (!entry.path().has_extension() || entry.path().extension() == ".py" ||
        !entry.is_regular_file()) {
      continue;
    }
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
      if (name == "format-10.las" && size == points::load<std::uint64_t>(&bytes[235])) {
        // All its points are there, as in a file that only miscounts its extended records.
        CHECK_THAT(convert(bytes.substr(0, size), name).warnings.at(0), Says("none is there"));
        continue;
      }
      CHECK_THROWS_AS(convert(bytes.substr(0, size), name, "out.las"), Error);
    }
  }
}

TEST_CASE("counts in a header are not trusted", "[limits]") {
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

TEST_CASE("long names stay distinct where LAS cuts them short") {
  const std::string stem(32, 'a');
  const std::string text = "x,y,z," + stem + "1," + stem + "2\n1,2,3,4,5\n";
  const Conversion read = convert(convert(text, "a", "b.las").output, "b.las");
  CHECK(read.names.end()[-2] == stem);
  CHECK(read.names.back() == stem.substr(2) + "_2");
  CHECK(read.values.back() == std::vector<double>{5});
}

TEST_CASE("a name that is cut short does not become a coordinate's") {
  const std::string output = GENERATE("b.ply", "b.npy");
  const std::string text = "x,y,z,y" + std::string(40, '?') + "a\n1,2,3,4\n";
  const Conversion read = convert(convert(text, "a", output).output, output);
  CHECK(read.positions[0] == glm::dvec3{1, 2, 3});
  CHECK(read.values.back() == std::vector<double>{4});
}

TEST_CASE("a file past a limit is refused with its size", "[limits]") {
  const std::string ply = "ply\nformat ascii 1.0\nelement vertex 1\n";
  const std::string xyz = "property float x\nproperty float y\nproperty float z\n";
  const std::pair<std::string, const char*> refusals[] = {
      {repeated("1,", 1100) + "1\n", "limit of 1024"},
      {"1,2,3\n" + std::string(1 << 21, '1'), "limit of 1 MiB"},
      {"x,y,z,note\n1,2,3,a\n1,2,3,\"" + repeated("a\n", 1 << 20), "limit of 1 MiB"},
      {ply + repeated("property float a\n", 1100), "limit of 1024"},
      {ply + "comment " + std::string(1 << 17, 'a'), "line 4 is past the limit of 65536"},
      {ply + xyz + "end_header\n" + std::string(1 << 21, '1'), "limit of 1 MiB"},
      {npy_of(repeated("('a','u1'),", 1100), 1100), "limit of 1024"},
      {std::string{"\x93NUMPY\2\0\xff\xff\xff\xff", 12}, "limit of 65536"},
      {patched("format-3.las", 105, std::uint16_t{2000}), "limit of 1024"},
  };
  for (const auto& [bytes, cause] : refusals) {
    CAPTURE(bytes.substr(0, 60));
    CHECK_THROWS_WITH(convert(bytes, "a"), Says(cause));
  }
  CHECK_THROWS_WITH(convert(repeated("1.5,", 400) + "1\n", "a", "b.las"), Says("341 extra fields"));
}

TEST_CASE("of two LAS counts that differ, the legacy one is believed") {
  std::string bytes = patched("format-10.las", 247, std::uint64_t{9});
  points::store(&bytes[107], std::uint32_t{3});
  const Conversion read = convert(bytes, "a");
  check_fixture_points(read);
  CHECK_THAT(read.warnings.at(0), Says("both 3 and 9 points"));
}

TEST_CASE("the mark for no data in extra bytes is not scaled into a value") {
  // The first extra field, after 67 bytes, has a scale of 0.5 and an offset of 1.
  std::string bytes = bytes_of(fixtures / "format-10.las");
  const std::size_t descriptor = bytes.find("distance") - 4;
  const std::size_t first_value = points::load<std::uint32_t>(&bytes[96]) + 67;
  points::store(&bytes[first_value], std::int16_t{-9999});
  points::store(&bytes[first_value + points::load<std::uint16_t>(&bytes[105])], std::int16_t{6});
  points::store(&bytes[descriptor + 40], std::int64_t{-9999});
  bytes[descriptor + 3] |= 1;
  const Conversion read = convert(convert(bytes, "a", "b.npy").output, "b.npy");
  const std::vector<double>& values = read.values.at(
      std::find(read.names.begin(), read.names.end(), "input_distance") - read.names.begin());
  CHECK(std::isnan(values.at(0)));
  CHECK(values.at(1) == 4);
}

TEST_CASE("the names of npy fields are Latin-1, and may have escapes and titles") {
  const std::string fields =
      R"((('East', 'x'), 'u1'), ('y', 'u1'), ('z', 'u1'), ('a\'"\\', 'u1'), )";
  CHECK(convert(npy_of(fields + "('H\xF6he', 'u1')", 5), "a").names ==
        std::vector<std::string>{R"(a'"\)", "Höhe"});
}

TEST_CASE("an array in Fortran order is streamed from a file, and kept whole from a pipe") {
  constexpr std::size_t rows = 1000;
  std::string bytes = npy_header("'<f8'", "(1000, 3)");
  bytes.replace(bytes.find("False"), 5, "True ");
  for (std::size_t i = 0; i < 3 * rows; ++i) {
    bytes.append(8, '\0');
    points::store(&bytes[bytes.size() - 8], static_cast<double>(i));
  }
  const Scratch scratch;
  std::array<int, 2> ends{};
  REQUIRE(::pipe(ends.data()) == 0);
  REQUIRE(::write(ends[1], bytes.data(), bytes.size()) == std::ssize(bytes));
  const bool piped = GENERATE(false, true);
  points::Input input{points::open_file(piped ? "/dev/fd/" + std::to_string(ends[0])
                                              : scratch.put("a", bytes).string()),
                      "a"};
  for (const int end : ends) ::close(end);

  const auto reader = points::open_reader(std::move(input), {.chunk_rows = 300});
  CHECK((reader->input().position() == bytes.size()) == piped);
  std::vector<glm::dvec3> read;
  for (points::Chunk chunk; reader->read(chunk);) {
    read.insert(read.end(), chunk.positions.begin(), chunk.positions.end());
  }
  std::vector<glm::dvec3> expected(rows);
  for (std::size_t i = 0; i < rows; ++i) expected[i] = {i, rows + i, 2 * rows + i};
  CHECK(read == expected);
}

TEST_CASE("LAS from another format says that its return numbers are made up") {
  CHECK(convert("1 2 3\n", "a", "b.las").output.at(6) == 0b11000);
}

TEST_CASE("a PLY file may have been through an editor") {
  const std::string end = GENERATE(as<std::string>{}, " \n", "\t\r\n", "  \r");
  std::string file = GENERATE(as<std::string>{}, "", "\xEF\xBB\xBF");
  for (const char* line : {"ply", "format ascii 1.0", "element vertex 1", "property float x",
                           "property float y", "property float z", "end_header", "1 2 3"}) {
    file += line + end;
  }
  CHECK(convert(file, "a.ply").positions == std::vector<glm::dvec3>{{1, 2, 3}});
}

TEST_CASE("a PLY comment cannot add a line to an output's header") {
  const std::string file =
      "ply\rformat ascii 1.0\rcomment a\nend_header\relement vertex 1\rproperty float x\r"
      "property float y\rproperty float z\rend_header\r1 2 3\r";
  CHECK(convert(convert(file, "a", "b.ply").output, "b.ply").positions ==
        std::vector<glm::dvec3>{{1, 2, 3}});
}

TEST_CASE("a name from a point file cannot command the terminal") {
  CHECK_THROWS_WITH(convert("x,y,z[\x1b]\n1,2,3\n1,2,\xc2\x9b\n", "a"),
                    Says("line 3") && !Says("\x1b") && !Says("\x9b"));
}

}  // namespace ifcsdf::test

#include <cmath>

#include "ifcsdf/error.h"
#include "support/catch.h"
#include "support/point_files.h"

namespace ifcsdf::test {
namespace {

const std::string unposed = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";

/// A quarter turn to the left, at (10, 20, 1.5).
const std::string turned =
    "10 20 1.5\n0 1 0\n-1 0 0\n0 0 1\n0 1 0 0\n-1 0 0 0\n0 0 1 0\n10 20 1.5 1\n";

/// Converted bytes that tell of their scans, as the Python package's E57 does.
class ScannedSource final : public ByteSource {
 public:
  ScannedSource(std::string bytes, std::vector<ScanRows> scans)
      : bytes_{points::open_bytes(std::move(bytes))}, scans_{std::move(scans)} {}
  std::size_t read(std::span<char> buffer) override { return bytes_->read(buffer); }
  [[nodiscard]] std::uint64_t size() const override { return 0; }
  [[nodiscard]] std::vector<ScanRows> scans() const override { return scans_; }

 private:
  std::unique_ptr<ByteSource> bytes_;
  std::vector<ScanRows> scans_;
};

}  // namespace

TEST_CASE("PTX scans are posed, and each chunk knows its station") {
  const std::string file = "2\n2\n" + turned + "2 0 0 0.25\n0 0 0 0.5\n0 3 1 0.5\n0 0 0 0.5\n" +
                           "1\n1\n" + turned + "0 0 0 0.5\n" + "0\n0\n" + turned + "1\n2\n" +
                           unposed + "1 2 3 0.75 255 128 0\n4 5 6 1 7 8 9\n";
  const std::size_t chunk_rows = GENERATE(1, 3, 1000);
  const Conversion read = convert(file, "a", "b.las", {.chunk_rows = chunk_rows});
  CHECK(read.positions ==
        std::vector<glm::dvec3>{{10, 22, 1.5}, {7, 20, 2.5}, {1, 2, 3}, {4, 5, 6}});
  const glm::dvec3 first{10, 20, 1.5};
  CHECK(read.stations == Stations{first, first, glm::dvec3{0}, glm::dvec3{0}});
  CHECK(read.names == std::vector<std::string>{"scan", "intensity", "red", "green", "blue"});
  CHECK(read.column("scan") == std::vector<double>{0, 0, 3, 3});
  CHECK(read.column("intensity") == std::vector<double>{0.25, 0.5, 0.75, 1});
  CHECK(read.column("green") == std::vector<double>{0, 0, 128, 8});
  REQUIRE(read.warnings.size() == 1);
  CHECK_THAT(read.warnings[0], Says("skipped 3 points"));
}

TEST_CASE("PTX has only the attributes that its points have") {
  const auto names = [](const std::string& row) {
    return convert("1\n1\n" + unposed + row, "a").names;
  };
  CHECK(names("1 2 3") == std::vector<std::string>{"scan"});
  CHECK(names("1 2 3 4") == std::vector<std::string>{"scan", "intensity"});
  CHECK(names("1 2 3 4 5 6") == std::vector<std::string>{"scan", "red", "green", "blue"});
  CHECK_THAT(convert("1\n1\n" + unposed + "1 2 3 4 5 6 7 8 9 10", "a").warnings.at(0),
             Says("left out"));
  const std::string real = convert("1\n1\n" + unposed + "1 2 3 0 1 0.2 0", "a", "b.ply").output;
  CHECK(convert(real, "b.ply").column("green") == std::vector<double>{51});
}

TEST_CASE("PTX may have been saved on another system") {
  std::string file = "\xEF\xBB\xBF";
  for (const char c : "1\n1\n" + turned + "\n2.5\t0 0 0.5 ") {
    file += c == '\n' ? "\r\n" : c == '.' ? "," : std::string{c};
  }
  CHECK(convert(file, "a").positions == std::vector<glm::dvec3>{{10, 22.5, 1.5}});
}

TEST_CASE("a PTX matrix may be transposed") {
  const std::string axes = "1\n1\n10 20 1.5\n0 1 0\n-1 0 0\n0 0 1\n";
  const Conversion read = convert(axes + "0 -1 0 10\n1 0 0 20\n0 0 1 1.5\n0 0 0 1\n2 0 0 1", "a");
  CHECK(read.positions == std::vector<glm::dvec3>{{10, 22, 1.5}});
  CHECK_THAT(read.warnings.at(0), Says("transposed"));
}

TEST_CASE("a broken PTX file is refused with its line") {
  const std::pair<std::string, const char*> refusals[] = {
      {"4294967295\n4294967295\n" + unposed + "1 2 3 4\n", "but the file ends after 1"},
      {"4294967296\n1\n" + unposed, "line 1: "},
      {"1\n1\n0 0 0\n", "ends inside the header"},
      {"2\n1\n" + unposed + "1 2 3 4\n1\n1\n" + unposed, "line 12: \"1\" is no point"},
      {"1\n1\n" + unposed + "1 2 3 4\n5 6 7 8\n", "header of scan 2"},
      {"1\n1\n" + unposed + "1 b 3 4\n", "line 11: \"b\" is not a number"},
      {"1\n1\n" + unposed.substr(0, 48) + "0 0 0 2\n1 2 3 4\n", "line 10: the matrix"},
      {"# Nothing\n", "no scan"},
  };
  for (const auto& [bytes, cause] : refusals) {
    CAPTURE(bytes);
    CHECK_THROWS_WITH(convert(bytes, "a.ptx"), Says(cause));
  }
}

TEST_CASE("a line of PTX has a limit", "[limits]") {
  CHECK_THROWS_WITH(convert("1\n1\n" + unposed + std::string(1 << 21, '1'), "a"),
                    Says("line 11: past the limit of 1 MiB"));
}

TEST_CASE("the scans of a converted file end its chunks") {
  const std::string text = "x,y,z\n0,0,0\n1,0,0\n2,0,0\n3,0,0\n4,0,0\n5,0,0\n";
  const std::string format = GENERATE("b.csv", "b.npy", "b.ply", "b.las");
  const glm::dvec3 a{1, 2, 3};
  const glm::dvec3 b{4, 5, 6};
  auto source = std::make_unique<ScannedSource>(
      convert(text, "a", format).output, std::vector<ScanRows>{{3, a}, {0, -a}, {1, {}}, {2, b}});
  const auto reader = points::open_reader({std::move(source), "a"}, {.chunk_rows = 2});
  Stations stations;
  for (points::Chunk chunk; reader->read(chunk);) {
    CHECK(chunk.positions.at(0).x == stations.size());
    stations.insert(stations.end(), chunk.size(), chunk.station);
  }
  CHECK(stations == Stations{a, a, a, std::nullopt, b, b});
}

TEST_CASE("a PTX station may stand in the position line alone, or contradict the matrix") {
  const std::string head = "1\n1\n10 20 1.5\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n";
  const Conversion posed = convert(head + "0 0 0 1\n12 20 0 1", "a");
  CHECK(posed.positions == std::vector<glm::dvec3>{{12, 20, 0}});
  CHECK(posed.stations == Stations{glm::dvec3{10, 20, 1.5}});
  CHECK(posed.warnings.empty());

  const Conversion doubtful = convert(head + "13 24 1.5 1\n2 0 0 1", "a");
  CHECK(doubtful.stations == Stations{glm::dvec3{13, 24, 1.5}});
  CHECK_THAT(doubtful.warnings.at(0), Says("5.000 m apart"));
}

}  // namespace ifcsdf::test

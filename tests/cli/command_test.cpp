#include "cli/command.h"

#include "cli/values.h"
#include "support/catch.h"
#include "support/scratch.h"

namespace ifcsdf::test {

TEST_CASE("planes and colours are read as the manual says") {
  const Plane upright = cli::parse_plane("Y=-2.5").plane;
  CHECK(upright.point.y == -2.5);
  CHECK(upright.normal == glm::dvec3{0, -1, 0});
  CHECK(cli::parse_plane("1,2,3:0,0,-4").plane.normal == glm::dvec3{0, 0, -1});
  CHECK(cli::parse_colour("#ff003300") == glm::dvec4{1, 0, 0.2, 0});
  CHECK_THROWS_AS(cli::parse_plane("z="), cli::UsageError);
  CHECK_THROWS_AS(cli::parse_colour("#-00000"), cli::UsageError);
}

TEST_CASE("the command is a function that returns the exit status") {
  const Scratch scratch;
  const std::string model = IFCSDF_SOURCE_DIR "/examples/pavilion.ifc";
  const std::string scan = scratch / "scan.las";
  CHECK(cli::run({"scan", model, "-o", scan, "--points=500", "-q"}) == 0);
  CHECK(cli::run({"classify", model, scan, "-o", scratch / "a.ply", "--report", scratch / "a.json",
                  "-q"}) == 0);
  CHECK_THAT(bytes_of(scratch / "a.json"), Says("\"points\": 500,"));
  CHECK(cli::run({"render", model, "-o", scratch / "a.png", "--size=32x24", "--depth",
                  scratch / "a.pfm", "--normals", scratch / "b.png", "--ids", scratch / "c.png"}) ==
        0);
  CHECK(cli::run({"classify", model, scratch / "absent.csv", "-o", scratch / "a.csv"}) == 1);
  CHECK(cli::run({"render", model}) == 2);
  CHECK(scratch.file_count() == 8);
}

}  // namespace ifcsdf::test

#include "scan/station_finder.h"

#include <algorithm>

#include "ifcsdf/scan.h"
#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("stations are found from the density of their points, unless that is even") {
  const Scene room =
      scene_of({cuboid({-0.2, -0.2, -0.2}, {12.2, 5.2, 3.2}) - cuboid({0, 0, 0}, {12, 5, 3})});
  const std::vector<glm::dvec3> stations{{2, 1.3, 1.5}, {9.5, 3.4, 1.2}};
  std::vector<glm::dvec3> points;
  SECTION("with rays spread evenly") {
    points = scan(room, {.stations = stations, .points = 800'000, .noise = 0.002}).points;
  }
  SECTION("with rays on a grid of angles") {
    for (const glm::dvec3& station : stations) {
      std::vector<glm::dvec3> rays;
      for (int row = -170; row < 260; ++row) {
        for (int column = 0; column < 1047; ++column) {
          const double up = 0.006 * row;
          const double turn = 0.006 * column;
          rays.emplace_back(std::cos(up) * std::cos(turn), std::cos(up) * std::sin(turn),
                            std::sin(up));
        }
      }
      const std::vector<Hit> hits = room.raycast(std::vector(rays.size(), station), rays);
      for (std::size_t i = 0; i < rays.size(); ++i)
        points.push_back(station + hits[i].distance * rays[i]);
    }
  }
  SECTION("thinned") {
    CHECK(find_stations(surfels_of(scan(room, {.points = 800'000}).points)).empty());
    return;
  }
  const std::vector<glm::dvec3> found = find_stations(surfels_of(points));
  REQUIRE(found.size() == 2);
  for (const glm::dvec3& station : stations)
    CHECK(std::min(glm::distance(found[0], station), glm::distance(found[1], station)) < 0.15);
}

}  // namespace ifcsdf::test

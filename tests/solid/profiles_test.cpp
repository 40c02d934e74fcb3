#include "support/field_laws.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

Profile outline_through(const std::vector<glm::dvec2>& corners) {
  return Profile::polygon(corners);
}

/// The distance in the profile's plane, if it is under 50 m.
double distance_in(const Profile& profile, glm::dvec2 p) {
  return distance_to(Solid::extrusion(profile, {0, 0, 100}), {p, 50});
}

Curve circle_at(glm::dvec2 centre, double radius) {
  return {Segment::conic({centre, 0}, {radius, 0, 0}, {0, radius, 0}, 0, 2 * half_turn)};
}

}  // namespace

TEST_CASE("both lobes of an outline that crosses itself are material") {
  const Profile between_corners = outline_through({{0, 0}, {4, 4}, {4, 0}, {0, 4}});
  const Profile at_a_corner = outline_through({{0, 0}, {2, 2}, {4, 4}, {4, 0}, {2, 2}, {0, 4}});
  for (const Profile& profile : {between_corners, at_a_corner}) {
    CHECK_THAT(distance_in(profile, {0.3, 2}), Near(-0.3));
    CHECK_THAT(distance_in(profile, {3.7, 2}), Near(-0.3));
    CHECK_THAT(distance_in(profile, {2, 1}), Near(std::sqrt(0.5)));
    CHECK_THAT(broken_laws(scene_of({Solid::extrusion(profile, {1, 0, 1})}), 150),
               Catch::Matchers::Equals(""));
  }
}

TEST_CASE("a small loop at a corner changes only that corner") {
  const Profile slab = outline_through({{0, 0}, {4.001, 0}, {4, -0.001}, {4, 3}, {0, 3}});
  CHECK_THAT(distance_in(slab, {2, 1}), Near(-1));
  CHECK_THAT(distance_in(slab, {4.0001, -0.0002}), Near(-0.0001));
}

TEST_CASE("links of no width leave no surface, even if they are rounded") {
  const double rounding = GENERATE(0.0, 1e-6, -1e-6);
  const Profile linked = outline_through(
      {{0, 0}, {0, 1}, {1, 1}, {1, rounding}, {2, rounding}, {2, 1}, {3, 1}, {3, 0}});
  const Solid openings = Solid::extrusion(linked, {0, 0, 4});
  CHECK_THAT(distance_to(openings, {1.5, 0, 2}), Near(0.5, 1e-5));
  CHECK_THAT(distance_to(cuboid({-2, -2, 0}, {5, 3, 4}) - openings, {1.5, 0, 2}), Near(-0.5, 1e-5));

  const Profile arched{{Segment::line({0, 0, 0}, {0, 1, 0}), Segment::line({0, 1, 0}, {1, 0, 0}),
                        Segment::arc({1, 0, 0}, {2, 1, 0}, {3, 0, 0}),
                        Segment::arc({3, 0, 0}, {2, 1 + rounding, 0}, {1, 0, 0})}};
  CHECK_THAT(distance_in(arched, {3, 0}), Near(2));
}

TEST_CASE("voids may touch or cross the outline and each other") {
  Profile plate = Profile::rectangle(8, 4);
  plate.voids = {
      circle_at({0, 1}, 1),    circle_at({4, 0}, 1),
      circle_at({-2, 0}, 0.5), circle_at({-2.6, 0}, 0.5),
      circle_at({9, 0}, 1),    outline_through({{1, -2}, {2, -2}, {2, -1}, {1, -1}}).outline};
  CHECK_THAT(distance_in(plate, {0, 1}), Near(1));
  CHECK_THAT(distance_in(plate, {4, 0}), Near(1));
  CHECK_THAT(distance_in(plate, {-2.3, 0}), Near(0.4));
  CHECK_THAT(distance_in(plate, {9, 0}), Near(std::hypot(5, 1)));
  CHECK_THAT(distance_in(plate, {1.5, -2}), Near(0.5));
  CHECK_THAT(broken_laws(scene_of({Solid::extrusion(plate, {0.5, 0.2, 1})}), 300),
             Catch::Matchers::Equals(""));
}

TEST_CASE("a profile whose curves meet too often is refused") {
  std::vector<glm::dvec2> star;
  for (int i = 0; i < 601; ++i) {
    const double angle = 2 * half_turn * i * 300 / 601;
    star.emplace_back(std::cos(angle), std::sin(angle));
  }
  CHECK_THROWS_WITH(Solid::extrusion(outline_through(star), {0, 0, 1}), Says("limit of 100000"));
}

TEST_CASE("a profile that its axis crosses sweeps all that its two sides do") {
  const double side = GENERATE(1.0, -1.0);
  const double past = GENERATE(0.0, 1e-6, -1e-6, 0.1, 0.9);
  const double y = std::sqrt(1 - past * past);
  const Profile disc{{Segment::arc({-past * side, -y, 0}, {side, 0, 0}, {-past * side, y, 0})}};
  const Solid sphere = Solid::revolution(disc, {0, 0}, {0, 1}, 2 * half_turn);
  CHECK_THAT(distance_to(sphere, {0, 0, 0}), Near(-1, 1e-5));
  CHECK_THAT(distance_to(sphere, {0, 0.3, 0.4}), Near(-0.5, 1e-5));

  // A half turn gives half a cylinder of radius 2 on one side, and of radius 1 on the other.
  const Profile bar = outline_through({{-side, 0}, {2 * side, 0}, {2 * side, 9}, {-side, 9}});
  const Solid halves = Solid::revolution(bar, {0, 0}, {0, 1}, half_turn);
  CHECK_THAT(distance_to(halves, {0, 4, -3 * side}), Near(1));
  CHECK_THAT(distance_to(halves, {0, 4, 3 * side}), Near(2));
  CHECK_THAT(distance_to(halves, {0, 4, 0}), Near(-1, 1e-5));
}

}  // namespace ifcsdf::test

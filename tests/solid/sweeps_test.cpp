#include "support/scenes.h"

namespace ifcsdf::test {

namespace {

Profile polygon_of(const std::vector<glm::dvec2>& corners) { return Profile::polygon(corners); }

Curve path_through(const std::vector<glm::dvec3>& points) {
  Curve path;
  for (std::size_t i = 1; i < points.size(); ++i) {
    path.push_back(Segment::line(points[i - 1], points[i]));
  }
  return path;
}

}  // namespace

TEST_CASE("an extrusion may lean or point down") {
  const Solid leaning = Solid::extrusion(Profile::rectangle(2, 2), {3, 0, -3});
  CHECK_THAT(distance_to(leaning, {4, 0, -1}), Near(std::sqrt(2)));
  CHECK_THAT(distance_to(leaning, {3, 0, -4}), Near(1));
  CHECK_THAT(distance_to(leaning, {1.5, 0, -1.5}), Near(-std::sqrt(0.5)));
  // Across a leaning rod the section is an ellipse, with half-axes 1 and cos 45°.
  const Solid rod = Solid::extrusion(Profile::circle(1), {4, 0, 4});
  CHECK_THAT(distance_to(rod, {2, 0, 2}), Near(-std::sqrt(0.5)));
  CHECK_THAT(distance_to(rod, {2, 3, 2}), Near(2));
}

TEST_CASE("a profile may be open, clockwise, or repeat its points") {
  const Profile untidy{path_through({{0, 0, 0}, {0, 2, 0}, {0, 2, 0}, {2, 2, 0}, {2, 0, 0}})};
  const Scene scene = scene_of({Solid::extrusion(untidy, {0, 0, 2})});
  CHECK_THAT(scene.signed_distance({1, 0.25, 1}), Near(-0.25));
  CHECK_THAT(scene.area(0), Near(24));
}

TEST_CASE("a profile's voids may touch its outline or each other") {
  Profile notched = Profile::rectangle(4, 4);
  notched.voids = {polygon_of({{0, -1}, {2, -1}, {2, 1}, {0, 1}}).outline,
                   Profile::circle(1).outline};
  const Solid solid = Solid::extrusion(notched, {0, 0, 10});
  CHECK_THAT(distance_to(solid, {2, 0, 5}), Near(1));
  CHECK_THAT(distance_to(solid, {-0.25, 0, 5}), Near(0.75));
}

TEST_CASE("the slit of a keyhole outline is no surface") {
  const Profile keyhole = polygon_of({{-3, 0},
                                      {-3, -3},
                                      {3, -3},
                                      {3, 3},
                                      {-3, 3},
                                      {-3, 0},
                                      {-1, 0},
                                      {-1, 1},
                                      {1, 1},
                                      {1, -1},
                                      {-1, -1},
                                      {-1, 0}});
  CHECK_THAT(distance_to(Solid::extrusion(keyhole, {0, 0, 10}), {-2, 0.01, 5}), Near(-1));
}

TEST_CASE("a solid that cannot be is refused with the cause") {
  CHECK_THROWS_WITH(Solid{Sphere{0}}, Says("radius must be positive"));
  CHECK_THROWS_WITH(Solid::extrusion(polygon_of({{0, 0}, {1, 1}, {2, 2}}), {0, 0, 1}),
                    Says("no area"));
  CHECK_THROWS_WITH(Solid::extrusion(Profile::circle(1), {1, 0, 0}), Says("leave the plane"));
  CHECK_THROWS_WITH(Solid::revolution(Profile::circle(1), {2, 0}, {0, 0}, 1), Says("axis"));
  CHECK_THROWS_WITH(Solid::swept_disk(path_through({{0, 0, 0}, {1, 0, 0}}), 1, 1),
                    Says("inner radius"));
  CHECK_THROWS_WITH(Solid{Sphere{1}}.transformed(glm::dmat4{0}), Says("invertible"));
  CHECK_THROWS_WITH(scene_of({Solid::half_space({0, 0, 0}, {0, 0, 1})}), Says("no bounds"));
}

TEST_CASE("a full revolution of a circle is a torus") {
  const Scene scene =
      scene_of({Solid::revolution(Profile::circle(1), {3, 0}, {0, 1}, 2 * half_turn)});
  Random random{3};
  for (int i = 0; i < 200; ++i) {
    const glm::dvec3 p = random.point(6);
    REQUIRE_THAT(scene.signed_distance(p), Near(std::hypot(std::hypot(p.x - 3, p.z) - 3, p.y) - 1));
  }
  CHECK_THAT(scene.area(0), WithinRel(12 * half_turn * half_turn, 1e-4));
  const std::vector<Hit> hits = crossings_of(scene, {{-5, 0.6, 0}, {1, 0, 0}});
  REQUIRE(hits.size() == 4);
  for (int i = 0; i < 4; ++i) {
    CHECK_THAT(hits[i].distance, Near(std::array{4.2, 5.8, 10.2, 11.8}[i]));
  }
}

TEST_CASE("a partial revolution has two caps") {
  // About +y, the point (2, 0, 0) sets off towards −z.
  const Solid quarter = Solid::revolution(polygon_of({{1, 0}, {3, 0}, {3, 2}, {1, 2}}), {0, 0},
                                          {0, 1}, half_turn / 2);
  CHECK_THAT(distance_to(quarter, {2, 1, 0.5}), Near(0.5));
  CHECK_THAT(distance_to(quarter, {2, 1, -0.25}), Near(-0.25));
  CHECK_THAT(distance_to(quarter, {-0.5, 1, -2}), Near(0.5));
  CHECK_THAT(distance_to(quarter, {1.5, 2.5, -1.5}), Near(0.5));
  CHECK_THAT(distance_to(quarter, {0, 3, 0}), Near(std::sqrt(2)));
}

TEST_CASE("a swept disk has flat ends and keeps its bore") {
  const Solid pipe = Solid::swept_disk(
      {Segment::line({-5, 0, 0}, {0, 0, 0}), Circle{2, {{0, 2, 0}}}.trimmed(-90 * degree, 0)}, 0.5,
      0.3);
  CHECK_THAT(distance_to(pipe, {-6, 0.4, 0}), Near(1));
  CHECK_THAT(distance_to(pipe, {-5.4, 0, 0}), Near(0.5));
  CHECK_THAT(distance_to(pipe, {0, 0, 0}), Near(0.3));
  CHECK_THAT(distance_to(pipe, {0, 0, 0.4}), Near(-0.1));
  CHECK_THAT(distance_to(pipe, {0, 2, 0}), Near(1.5));
}

TEST_CASE("a swept disk's corners are mitred, on a closed path too") {
  const Solid frame =
      Solid::swept_disk(path_through({{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}, {0, 0, 0}}), 0.5);
  for (const glm::dvec3 outward : {glm::dvec3{-1, -1, 0}, glm::dvec3{1, -1, 0}}) {
    const glm::dvec3 corner = glm::dvec3{2, 2, 0} + 2.0 * outward;
    CHECK_THAT(distance_to(frame, corner + 1.5 * outward), Near(std::sqrt(2), 1e-6));
    CHECK_THAT(distance_to(frame, corner), Near(-0.5, 1e-6));
    CHECK_THAT(distance_to(frame, corner + 0.4 * outward), Near(-0.1, 1e-6));
  }
  CHECK_THAT(scene_of({frame}).area(0), WithinRel(16 * half_turn, 1e-5));
}

TEST_CASE("a mitred tube is its cylinders cut by half-spaces and united") {
  Random random{GENERATE(range(0U, 12U))};
  const double radius = 0.1;
  const double turn = random.between(0.1, 2.5);
  std::vector<glm::dvec3> corners{{0, 0, 0}};
  std::vector<glm::dvec3> headings{{1, 0, 0}};
  for (int i = 0; i < 5; ++i) {
    if (i > 0) headings.push_back(glm::normalize(headings.back() + turn * random.in_ball()));
    corners.push_back(corners.back() + random.between(0.1, 0.7) * headings.back());
  }
  Solid pieces;
  for (int i = 0; i < 5; ++i) {
    pieces =
        pieces | (rod(corners[i] - 3.0 * headings[i], corners[i + 1] + 3.0 * headings[i], radius) &
                  Solid::half_space(corners[i], -headings[i] - headings[std::max(i - 1, 0)]) &
                  Solid::half_space(corners[i + 1], headings[i] + headings[std::min(i + 1, 4)]));
  }
  const Scene tube = scene_of({Solid::swept_disk(path_through(corners), radius)});
  const Scene expected = scene_of({pieces});
  std::vector<glm::dvec3> points(600);
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = corners[i % 6] + (i % 5 == 0 ? 2 : 0.2) * random.in_ball();
  }
  const std::vector<SurfacePoint> found = tube.nearest(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    REQUIRE_THAT(found[i].distance, Near(expected.signed_distance(points[i]), 2e-6));
    REQUIRE_THAT(glm::distance(found[i].point, points[i]), Near(std::abs(found[i].distance), 2e-6));
    const Ray ray{points[i], corners[i % 6] - points[i]};
    REQUIRE_THAT(tube.raycast(ray).distance, Near(expected.raycast(ray).distance, 1e-5));
  }
}

TEST_CASE("a swept disk that runs into itself has no buried faces") {
  const Curve loop{Segment::line({-3, 0, 0}, {2, 0, 0}),
                   Circle{2, {{2, 2, 0}}}.trimmed(-90 * degree, 180 * degree),
                   Segment::line({0, 2, 0}, {0, -3, 0})};
  // Where the two strands cross, the nearest surface is the crease between them.
  CHECK_THAT(distance_to(Solid::swept_disk(loop, 0.5), {0.45, 0, 0}), Near(-0.5, 1e-6));
}

TEST_CASE("distances are measured after an uneven scale or a mirror") {
  glm::dmat4 stretch{1};
  stretch[0][0] = -2;
  const Solid spheroid = Solid{Sphere{1}}.transformed(stretch);
  CHECK_THAT(distance_to(spheroid, {5, 0, 0}), Near(3));
  CHECK_THAT(distance_to(spheroid, {1, 0, 0}), Near(-std::sqrt(2.0 / 3)));
  CHECK_THAT(distance_to(Solid{Block{{1, 1, 1}}}.transformed(stretch), {-1.75, 0.5, 0.5}),
             Near(-0.25));
  CHECK_THAT(scene_of({spheroid}).raycast({{5, 0.6, 0}, {-1, 0, 0}}).distance, Near(3.4));
}

}  // namespace ifcsdf::test

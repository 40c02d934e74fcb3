#include "support/scenes.h"

namespace ifcsdf::test {

TEST_CASE("a circle lies in the xy plane of its placement") {
  const Circle circle{2, Placement::from_axes({1, 1, 1}, {1, 0, 0}, {0, 1, 0})};
  CHECK(glm::distance(circle.point(90 * degree), {1, 1, 3}) < 1e-12);
  CHECK(glm::distance(circle.tangent(90 * degree), {0, -1, 0}) < 1e-12);
  CHECK_THAT(circle.parameter({7, 1, -5}), Near(270 * degree));
  CHECK_THAT(circle.implicit({7, 4, 5}), Near(21));
  CHECK(glm::distance(circle.nearest({5, 6, 1}), {1, 3, 1}) < 1e-12);
  CHECK_THAT(circle.distance({5, 6, 1}), Near(5));
  CHECK_THAT(circle.distance({1, 1, 1}), Near(2));
  CHECK(glm::distance(Circle{1, Placement::in_plane({5, 0}, {0, 3})}.point(0), {5, 1, 0}) < 1e-12);
}

TEST_CASE("a trimmed circle follows its sense, not the shorter way") {
  const Circle circle{1};
  CHECK_THAT(circle.trimmed(359.6 * degree, 0).length(), Near(0.4 * degree));
  CHECK_THAT(circle.trimmed(359.6 * degree, 0, Sense::clockwise).length(), Near(359.6 * degree));
  CHECK_THAT(circle.trimmed(370 * degree, 100 * degree).length(), Near(90 * degree));
  CHECK_THAT(circle.trimmed(0, 360 * degree).length(), Near(360 * degree));
  CHECK(glm::distance(circle.trimmed(0, 180 * degree, Sense::clockwise).point(0.5), {0, -1, 0}) <
        1e-12);
  CHECK_THAT(Circle{1e4}.trimmed(1, 1 + 1e-7).length(), Near(1e-3));
  CHECK_THAT(circle.trimmed(0, 90 * degree).distance({1, -2, 0}), Near(2));
}

TEST_CASE("an arc through three points lies in their plane") {
  const Segment arc = Segment::arc({1, 0, 5}, {0, 0, 6}, {0, 0, 4});
  CHECK(glm::distance(arc.centre(), {0, 0, 5}) < 1e-12);
  CHECK_THAT(arc.length(), Near(1.5 * half_turn));
  CHECK(glm::distance(arc.bounds().min, {-1, 0, 4}) < 1e-12);
  CHECK(Segment::arc({0, 0, 0}, {1, 1, 1}, {3, 3, 3}).is_line());
}

TEST_CASE("an ellipse has the length of its elliptic integral") {
  const Segment ellipse = Segment::conic({0, 0, 0}, {2, 0, 0}, {0, 1, 0}, 0, 2 * half_turn);
  CHECK_THAT(ellipse.length(), Near(9.688448220547675, 1e-8));
  // From (c, 0), with c < 3/2, the nearest point is sqrt(1 − c²/3) away.
  CHECK_THAT(ellipse.distance({1, 0, 0}), Near(std::sqrt(2.0 / 3)));
}

TEST_CASE("a placement refuses axes that span nothing") {
  CHECK_THROWS_WITH(Placement::from_axes({0, 0, 0}, {0, 0, 1}, {0, 0, -2}), Says("parallel"));
  CHECK_THROWS_AS(Placement::from_axis({0, 0, 0}, {0, 0, 0}), Error);
}

}  // namespace ifcsdf::test

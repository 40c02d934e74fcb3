#include "geometry/curves/arc_fit.h"
#include "geometry/curves/bspline.h"
#include "geometry/curves/centre_line.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/fillets.h"
#include "geometry/curves/intersection.h"
#include "geometry/curves/offset.h"
#include "geometry/profiles/region.h"
#include "geometry/profiles/standard_sections.h"
#include "geometry/sweeps/loft.h"
#include "ifcsdf/error.h"
#include "support/catch.h"

namespace ifcsdf::test {
namespace {

const Faceting unlimited{1e-4, 1e-6};
const Curve elbow{Segment::line({0, 0, 0}, {4, 0, 0}), Segment::line({4, 0, 0}, {4, 3, 0})};

}  // namespace

TEST_CASE("fillets round a polyline, and shrink where they do not fit") {
  const Filleted fitting = fillet_polyline(elbow, 1, 1e-6);
  CHECK_FALSE(fitting.shrunk);
  CHECK_THAT(curve_length(fitting.curve), WithinAbs(5 + pi / 2, 1e-12));
  CHECK(widest_gap(fitting.curve, false) < 1e-12);

  const Filleted too_large = fillet_polyline(elbow, 10, 1e-6);
  CHECK(too_large.shrunk);
  CHECK_THAT(curve_length(too_large.curve), WithinAbs(1 + 3 * pi / 2, 1e-12));
}

TEST_CASE("an offset has mitred corners, and is refused where an edge would turn round") {
  CHECK_THAT(curve_length(offset(elbow, 1, false)), WithinAbs(5, 1e-12));
  CHECK_THAT(curve_length(offset(elbow, -1, false)), WithinAbs(9, 1e-12));
  CHECK_THROWS_WITH(offset(elbow, 3.5, false), Says("too short"));
  CHECK_THAT(signed_area(stroked(elbow, 0.5, false).outline), WithinAbs(7, 1e-12));
}

TEST_CASE("curves cross beyond their ends, unless they are parallel") {
  const Curve ground{elbow[0]};
  const auto found = intersect(ground, {Segment::line({7, 1, 0}, {7, 2, 0})}, unlimited);
  REQUIRE(found);
  CHECK(glm::distance(found->point, {7, 0, 0}) < 1e-12);
  CHECK_FALSE(intersect(ground, {Segment::line({0, 1, 0}, {1, 1, 0})}, unlimited));
}

TEST_CASE("a closed path is trimmed through its start") {
  Path path = Path::by_length(elbow);
  path.append(Segment::line({4, 3, 0}, {0, 0, 0}), 5);
  const Path part = trimmed(path, {.parameter = 7}, {.point = glm::dvec3{1, 0, 0}}, true, 1e-6);
  CHECK_THAT(part.length(), WithinAbs(6, 1e-12));
}

TEST_CASE("the chords of a rational spline follow the circle that it is") {
  const double w = std::sqrt(0.5);
  const std::vector<glm::dvec4> points{{1, 0, 0, 1}, {w, w, 0, w}, {0, 1, 0, 1}};
  const Path path = bspline_chords({2, bezier_knots(2, points.size())}, points, unlimited);
  for (const Segment& chord : path.segments()) {
    CHECK_THAT(glm::length(chord.start()), WithinAbs(1, 1e-12));
    CHECK(1 - glm::length(chord.point(0.5)) <= unlimited.tolerance() / 2);
  }
}

TEST_CASE("a clothoid has the points of the Fresnel integrals") {
  const PlaneCurve clothoid = spiral_by_length({.terms = {0, 1 / std::sqrt(pi)}}, 0);
  const Placement end = centre_line_along(clothoid).frame(1);
  CHECK(glm::distance(end.origin, {0.7798934004, 0.4382591474, 0}) < 1e-9);
  CHECK(glm::distance(end.axes[0], {0, 1, 0}) < 1e-12);
}

TEST_CASE("a curve that cannot be followed within a work limit says so") {
  CHECK_THROWS_WITH(spiral_by_length({.terms = {0, 0.01}}, 0)(100), Says("limit of 1024 steps"));
  const CentreLine plan = centre_line_along(Path::by_length(elbow));
  const CentreLine hump = placed_part(centre_line_along(circle_by_length(1)), 0, -1, {});
  CHECK_THROWS_WITH(with_gradient(plan, {hump}, 4).frame(3), Says("limit of 50 steps"));

  const auto spike = [](double t) { return glm::dvec3{t, std::pow(std::abs(t - 0.3), 0.1), 0}; };
  CHECK_THROWS_WITH(adaptive_chords(spike, std::array{0.0, 1.0}, unlimited), Says("limit"));
  const auto jump = [](double t) {
    return CrossSection{{0, 0, t}, {t < 0.3 ? 1 : 2, 0, t}, {0, 1, t}};
  };
  CHECK_THROWS_WITH(loft({{3}}, jump, std::array{0.0, 1.0}, unlimited), Says("limit"));
}

TEST_CASE("arc fitting tells when it stops short of the accuracy") {
  Curve arcs;
  CHECK(fit_arcs([](double t) { return glm::dvec3{t, t * t, 0}; }, 0, 1, arcs));
  CHECK_FALSE(fit_arcs(
      [](double t) {
        return glm::dvec3{t, 0.01 * std::sin(5000 * t), 0};
      },
      0, 1, arcs));
  const Curve vast{Segment::conic({0, 0, 0}, {1e8, 0, 0}, {0, 1e7, 0}, 0, 0.7)};
  CHECK_THROWS_WITH(without_ellipses(vast), Says("limit of 1024 arcs"));
  bool limit_reached = false;
  CHECK_FALSE(without_ellipses(vast, &limit_reached).empty());
  CHECK(limit_reached);
}

TEST_CASE("a standard section turns counter-clockwise, and is refused if it does not fit") {
  const ISection::Flange flange{8, 2, 0, 0, 0};
  CHECK_THAT(signed_area(outline(ISection{flange, flange, 10, 1}).curve), WithinAbs(38, 1e-12));
  CHECK_THROWS_WITH(outline(ISection{flange, flange, 3, 1}), Says("do not fit"));
}

TEST_CASE("a contract that is broken throws, and is not taken for bad input") {
  if (assertions_enabled) CHECK_THROWS_AS(Path{}.point(0), std::logic_error);
}

}  // namespace ifcsdf::test

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// A 1 x 2 x 3 block from the origin, which shows where each axis went.
const std::string marker = block("0,0,0", "1,2,3");

Model marker_at(const std::string& placement, const std::string& more = "",
                const Header& header = {}) {
  return model_of(product(1, "COLUMN", marker, placement) + more, {}, header);
}

std::string curve_segment(const std::string& at, const std::string& start,
                          const std::string& length, const std::string& parent) {
  return "[CURVESEGMENT(.CONTINUOUS.," + at + ",IFCLENGTHMEASURE(" + start + "),IFCLENGTHMEASURE(" +
         length + ")," + parent + ")]";
}

/// Where a linear placement puts its origin.
void check_chainage(const std::string& curve, const std::string& distance,
                    const std::string& offsets, glm::dvec3 expected) {
  const Model model = model_of(
      product(
          1, "SIGN", "[SPHERE($,1)]",
          "[LINEARPLACEMENT($,[AXIS2PLACEMENTLINEAR([POINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(" +
              distance + ")," + offsets + ",$," + curve + ")],$,$)],$)]"),
      {}, {.schema = "IFC4X3_ADD2"});
  check_bounds(model, expected - 1.0, expected + 1.0);
}

}  // namespace

TEST_CASE("placements compose, and their axes need not be unit or square") {
  check_bounds(marker_at("[LOCALPLACEMENT([LOCALPLACEMENT($,[AXIS2PLACEMENT2D(<10,0>,{0,5})])],"
                         "[AXIS2PLACEMENT3D(<1,0,0>,{0,0,-2},{3,0,1})])]"),
               {10, 1, -3}, {12, 2, 0});
  check_bounds(marker_at("[LOCALPLACEMENT($,[AXIS2PLACEMENT3D(<0,0,0>,{1,0,0},$)])]"), {0, 0, 0},
               {3, 1, 2});
}

TEST_CASE("a mapped item applies its origin, then its target, then the placement") {
  const std::string turned = mapped(marker, "3D({0,1,0},{-1,0,0},<0,0,5>,2.,$)", "@<1,0,0>");
  check_bounds(body_of(turned), {-4, 2, 5}, {0, 4, 11});
  check_bounds(model_of(product(1, "WALL", mapped(turned, "3D($,$,<4,0,0>,0.5,$)"),
                                "[LOCALPLACEMENT($,@<0,10,0>)]")),
               {2, 11, 2.5}, {4, 12, 5.5});
}

TEST_CASE("a mapping may mirror and scale unevenly") {
  const Model mirrored = body_of(mapped(marker, "3D({-1,0,0},$,<0,0,0>,$,$)"));
  check_bounds(mirrored, {-1, 0, 0}, {0, 2, 3});
  check_distance(mirrored, {-0.5, 1, 1}, -0.5);
  const Model stretched = body_of(mapped(marker, "3DNONUNIFORM($,$,<0,0,0>,4.,$,0.5,$)"));
  check_bounds(stretched, {0, 0, 0}, {4, 1, 12});
  check_distance(stretched, {7, 5, 1}, 5);
}

TEST_CASE("a pyramid stands on its centre or on a corner") {
  const std::string records = product(1, "ROOF", "[RECTANGULARPYRAMID(@<0,0,0>,2,4,1)]");
  check_bounds(model_of(records), {-1, -2, 0}, {1, 2, 1});
  check_bounds(model_of(records, {.pyramid_origin = PyramidOrigin::corner}), {0, 0, 0}, {2, 4, 1});
}

TEST_CASE("a grid placement stands where its offset axes cross") {
  const std::string grid =
      "#2=IFCGRID('g',$,$,$,$,[LOCALPLACEMENT($,@<100,0,0>)],$,(#3),(#4,#5),$);"
      "#3=IFCGRIDAXIS('A',[POLYLINE((<4,0>,<4,1>))],.T.);"
      "#4=IFCGRIDAXIS('1',[POLYLINE((<0,7>,<9,7>))],.F.);"
      "#5=IFCGRIDAXIS('R',[TRIMMEDCURVE([CIRCLE(@<0,0>,5)],(0.),(90.),.T.,.PARAMETER.)],.T.);";
  const std::string crossing = "[VIRTUALGRIDINTERSECTION((#3,#4),(1.,2.,0.5))]";
  check_bounds(marker_at("[GRIDPLACEMENT(" + crossing + ",$)]", grid), {101, 5, 0.5},
               {103, 6, 3.5});
  check_bounds(marker_at("[GRIDPLACEMENT($," + crossing + ",{1,0})]", grid, {.schema = "IFC4X3"}),
               {103, 5, 0.5}, {104, 7, 3.5});
  check_bounds(marker_at("[GRIDPLACEMENT([VIRTUALGRIDINTERSECTION((#3,#5),(0.,0.))],{1,0})]", grid),
               {104, 3, 0}, {105, 5, 3});
}

TEST_CASE("a linear placement takes its Cartesian position if its curve cannot be read") {
  const Model model = marker_at("[LINEARPLACEMENT([LOCALPLACEMENT($,@<0,0,1>)],#77,@<5,0,0>)]", "",
                                {.schema = "IFC4X3"});
  check_bounds(model, {5, 0, 1}, {6, 2, 4});
  CHECK_THAT(findings(model), Says("CartesianPosition is used") && Says("#77"));
}

TEST_CASE("a linear placement follows lines, arcs, spirals and gradients") {
  const std::string line = "[LINE(<0,0>,[VECTOR({1,0},1.)])]";
  const std::string plan = "[COMPOSITECURVE((" + curve_segment("@<0,0>", "0.", "100.", line) + "," +
                           curve_segment("@<100,0>", "0.", "-100.", "[CIRCLE(@<0,0>,200.)]") +
                           "),.F.)]";
  check_chainage(plan, "40.", "3.,2.", {40, 3, 2});
  check_chainage(plan, "150.", "3.,$", {100 + 203 * std::sin(0.25), 203 * std::cos(0.25) - 200, 0});

  // With a heading of t = s² / 2A², x = s (1 - t²/10 + t⁴/216) and y = s (t/3 - t³/42 + t⁵/1320).
  const double t = 0.125;
  check_chainage("[COMPOSITECURVE((" +
                     curve_segment("@<0,0>", "0.", "80.", "[CLOTHOID(@<0,0>,-100.)]") + "),.F.)]",
                 "50.", "$,$",
                 {50 * (1 - t * t / 10 + std::pow(t, 4) / 216),
                  -50 * (t / 3 - std::pow(t, 3) / 42 + std::pow(t, 5) / 1320), 0});

  const std::string rising =
      curve_segment("[AXIS2PLACEMENT2D(<0,10>,{1,0.02})]", "0.", "50.01", line);
  const std::string crest = curve_segment("[AXIS2PLACEMENT2D(<50,11>,{1,0.02})]", "0.", "150.",
                                          "[POLYNOMIALCURVE(@<0,0>,(0.,1.),(11.,0.02,-0.0001),$)]");
  const std::string road = "[GRADIENTCURVE((" + rising + "," + crest + "),.F.," + plan + ",$)]";
  check_chainage(road, "25.", "$,$", {25, 0, 10.5});
  check_chainage(road, "90.", "1.,$", {90, 1, 11 + 0.8 - 0.16});
}

}  // namespace ifcsdf::test

#include <cmath>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

std::string rectangle(const std::string& size, const std::string& position = "$") {
  return "[RECTANGLEPROFILEDEF(.AREA.,$," + position + "," + size + ")]";
}

Model tapered(const std::string& from, const std::string& to) {
  return body_of("[EXTRUDEDAREASOLIDTAPERED(" + from + ",$,{0,0,1},4.," + to + ")]");
}

/// 0.4 along z and 0.2 across, with its bottom on the directrix.
Model rail_along(const std::string& directrix) {
  return body_of("[FIXEDREFERENCESWEPTAREASOLID(" + rectangle("0.4,0.2", "@<0.2,0>") + ",$," +
                 directrix + ",$,$,{0,0,1})]");
}

}  // namespace

TEST_CASE("a taper with flat or conical sides is exact") {
  const Model frustum = tapered(rectangle("8,8"), rectangle("2,2"));
  CHECK(status_of(frustum) == Status::exact);
  check_distance(frustum, {2.5 + 0.8, 0, 2 + 0.6}, 1);
  const Model cone =
      tapered("[CIRCLEPROFILEDEF(.AREA.,$,$,4)]", "[CIRCLEPROFILEDEF(.AREA.,$,$,1)]");
  CHECK(status_of(cone) == Status::exact);
  check_distance(cone, {0.6 * 3.3, 0.8 * 3.3, 2.6}, 1);
  check_bounds(cone, {-4, -4, 0}, {4, 4, 4});
}

TEST_CASE("other tapers are faceted within the tolerance") {
  const Model leaning =
      tapered("[CIRCLEPROFILEDEF(.AREA.,$,$,1)]", "[CIRCLEPROFILEDEF(.AREA.,$,@<0.5,0>,0.5)]");
  CHECK(status_of(leaning) == Status::approximate);
  for (int i = 0; i < 20; ++i) {
    check_distance(leaning, {0.25 + 0.75 * std::cos(i), 0.75 * std::sin(i), 2}, 0, 1e-4);
  }

  // The edge x = 1 turns into the edge from (1.4, -0.2) to (0.2, 1.4).
  const Model twisted =
      tapered(rectangle("2,2"), rectangle("2,2", "[AXIS2PLACEMENT2D(<0,0>,{0.8,0.6})]"));
  CHECK(status_of(twisted) == Status::approximate);
  for (const double t : {0.13, 0.5, 0.77}) {
    check_distance(twisted, glm::mix(glm::dvec3{1, 0, 0}, glm::dvec3{0.8, 0.6, 4}, t), 0, 1e-4);
  }
  CHECK_THAT(findings(tapered(rectangle("2,2"), "[CIRCLEPROFILEDEF(.AREA.,$,$,1)]")),
             Says("numbers of edges"));
}

TEST_CASE("a tapered revolution changes its profile as it turns") {
  const Model horn =
      body_of("[REVOLVEDAREASOLIDTAPERED(" + rectangle("0.2,0.4", "@<1,0>") +
              ",$,[AXIS1PLACEMENT(<0,0,0>,{0,1,0})],180.," + rectangle("0.2,0.2", "@<1,0>") + ")]");
  check_distance(horn, {0, 0.15, -1}, 0, 1e-4);
  check_distance(horn, {0, 0, -1}, -0.1, 1e-4);
  check_distance(horn, {-1, 0, 0.5}, 0.5, 1e-4);
}

TEST_CASE("a profile swept along lines and tangent arcs is exact") {
  const Model mitred = rail_along("[POLYLINE((<0,0,0>,<2,0,0>,<2,2,0>))]");
  CHECK(status_of(mitred) == Status::exact);
  check_bounds(mitred, {0, -0.1, 0}, {2.1, 2, 0.4});
  check_distance(mitred, {2.4, -0.5, 0.2}, 0.5);
  check_distance(mitred, {2, 0, 0.2}, -0.1);

  const Model bent = rail_along(
      "[INDEXEDPOLYCURVE([CARTESIANPOINTLIST3D(((1,-2,0),(1,0,0),(0,1,0),(-1,0,0)))],"
      "(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)]");
  CHECK(status_of(bent) == Status::exact);
  check_distance(bent, {1.2, 1.6, 0.2}, 0.9);
  check_distance(bent, {1, 0, 0.2}, -0.1);
}

TEST_CASE("a swept profile's x axis is its reference surface's normal, but for Revit") {
  const std::string quarter = "[TRIMMEDCURVE([CIRCLE(@<0,0>,1)],(0.),(90.),.T.,.PARAMETER.)]";
  const std::string item = "[SURFACECURVESWEPTAREASOLID(" + rectangle("0.4,0.2", "@<0.2,0>") +
                           ",$," + quarter +
                           ",0.,90.,[SURFACEOFLINEAREXTRUSION([ARBITRARYOPENPROFILEDEF(.CURVE.,$," +
                           quarter + ")],$,{0,0,1},1.)])]";
  const Model elbow = body_of(item);
  CHECK(status_of(elbow) == Status::exact);
  check_bounds(elbow, {0, 0, -0.1}, {1.4, 1.4, 0.1});
  check_bounds(
      model_of(product(1, "PIPEFITTING", item) + "#2=IFCAPPLICATION($,'1','Autodesk Revit','r');"),
      {0, 0, -0.4}, {1.1, 1.1, 0});
}

TEST_CASE("cross-sections turn into each other along their directrix, with x to the left") {
  const std::string bend = "[TRIMMEDCURVE([CIRCLE(@<0,0>,2)],(0.),(180.),.T.,.PARAMETER.)]";
  const auto at = [&](const std::string& distance) {
    return "[AXIS2PLACEMENTLINEAR([POINTBYDISTANCEEXPRESSION(" + distance + ",$,$,$," + bend +
           ")],$,$)]";
  };
  const Model ramp = body_of("[SECTIONEDSOLIDHORIZONTAL(" + bend + ",(" +
                             rectangle("1,2", "@<0.5,1>") + "," + rectangle("1,2.2", "@<0.5,1.1>") +
                             "),(" + at("0.") + "," + at("6.283185307") + "))]");
  CHECK(status_of(ramp) == Status::approximate);
  check_distance(ramp, {0, 1.5, 1}, -0.5, 1e-4);
  check_distance(ramp, {0, 1.5, 2.1}, 0, 1e-4);
}

TEST_CASE("a profile swept along any other curve is faceted within the tolerance") {
  const Model oval = rail_along("[ELLIPSE(@<0,0,0>,2,1)]");
  CHECK(findings(oval).find("crack") == std::string::npos);
  CHECK(status_of(oval) == Status::approximate);
  for (int i = 0; i < 20; ++i) {
    check_distance(oval, {2 * std::cos(i), std::sin(i), 0.2}, -0.1, 1e-4);
  }
}

}  // namespace ifcsdf::test

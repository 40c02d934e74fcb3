#include <fmt/format.h>

#include <cmath>

#include "base/maths.h"
#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// 2 wide and 1 high.
const std::string slab_section = "[RECTANGLEPROFILEDEF(.AREA.,$,$,2,1)]";
const std::string round_section = "[CIRCLEPROFILEDEF(.AREA.,$,$,1)]";
const std::string eastward = "[POLYLINE((<0,0,0>,<20,0,0>))]";
const std::string right_angle = "[POLYLINE((<0,0,0>,<10,0,0>,<10,10,0>))]";

std::string positions_on(const std::string& curve, std::initializer_list<double> chainages,
                         const std::string& axes = "$,$") {
  std::string list;
  for (const double chainage : chainages) {
    list += fmt::format(
        "{}[AXIS2PLACEMENTLINEAR([POINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({}),$,$,$,{})],{})]",
        list.empty() ? "" : ",", chainage, curve, axes);
  }
  return list;
}

Model solid_along(const std::string& curve, const std::string& profiles,
                  std::initializer_list<double> chainages, const std::string& axes = "$,$") {
  return body_of(fmt::format("[SECTIONEDSOLIDHORIZONTAL({},({}),({}))]", curve, profiles,
                             positions_on(curve, chainages, axes)));
}

Model sheet_along(const std::string& curve, const std::string& profiles,
                  std::initializer_list<double> chainages) {
  return body_of(fmt::format("[SECTIONEDSURFACE({},({}),({}))]", curve,
                             positions_on(curve, chainages), profiles));
}

Model spine_along(const std::string& curve, const std::string& profiles,
                  const std::string& positions) {
  return body_of(
      fmt::format("[SECTIONEDSPINE([COMPOSITECURVE(([COMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,{})]"
                  "),.F.)],({}),({}))]",
                  curve, profiles, positions));
}

std::string twice(const std::string& profile) { return profile + "," + profile; }

/// 10 along x, and then a quarter of a circle about (20, 0) that leaves it at a right angle.
const std::string line_then_arc =
    "[INDEXEDPOLYCURVE([CARTESIANPOINTLIST3D(((0,0,0),(10,0,0),(14,8,0),(20,10,0)))],"
    "(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4))),$)]";

}  // namespace

TEST_CASE("a sectioned solid is mitred exactly at a corner of any angle") {
  for (const double degrees : {0.01, 5.0, 90.0, -120.0, 165.0}) {
    for (const std::string& profile : {slab_section, round_section}) {
      CAPTURE(degrees, profile);
      const glm::dvec2 out = at_angle(degrees * degree);
      const Model model = solid_along(
          fmt::format("[POLYLINE((<0,0,0>,<10,0,0>,<{},{},0>))]", 10 + 10 * out.x, 10 * out.y),
          twice(profile), {0, 20});
      CHECK(status_of(model) == Status::exact);
      const double half = std::abs(degrees) * degree / 2;
      const double outer = degrees > 0 ? -1 : 1;
      const glm::dvec3 tip{10 + std::tan(half), outer, 0};
      check_distance(model, tip + glm::dvec3{std::sin(half), outer * std::cos(half), 0}, 1);
      check_distance(model, {10, 0, 0}, profile == slab_section ? -0.5 : -1);
      check_distance(model, {5, 2 * outer, 0}, 1);
    }
  }
}

TEST_CASE("a corner may be upright, close to a cross-section, or close a ring") {
  const std::string ramp = "[POLYLINE((<0,0,0>,<10,0,0>,<18,0,6>))]";
  const Model bent = solid_along(ramp, twice(slab_section), {0, 20});
  CHECK(findings(bent).empty());
  check_distance(bent, {14 - 0.6, 0, 3 + 0.8}, 0.5);
  check_distance(bent, {10.1, 0, -1}, 0.5);
  const Model sheared = solid_along(ramp, twice(slab_section), {0, 20}, "{0,0,1},$");
  check_bounds(sheared, {0, -1, -0.5}, {18, 1, 6.5});
  check_distance(sheared, {14, 0, 3}, -0.4);

  for (const double middle : {9.8, 10.0, 10.2}) {
    const Model model =
        solid_along(right_angle, slab_section + "," + twice(slab_section), {0, middle, 20});
    CHECK(findings(model).empty());
    check_distance(model, {10.9, -0.8, 0}, -0.1);
    check_distance(model, {8.7, 1.4, 0}, 0.3);
    check_distance(model, {9.3, 0.7, 0}, -0.3 * std::sqrt(2.0));
  }
  const Model ring = solid_along("[POLYLINE((<0,0,0>,<10,0,0>,<10,10,0>,<0,10,0>,<0,0,0>))]",
                                 twice(slab_section), {0, 40});
  check_distance(ring, {-0.4, -0.4, 0}, -0.5);
  CHECK_THAT(
      findings(solid_along("[POLYLINE((<0,0,0>,<10,0,0>,<0,0,0>))]", twice(slab_section), {0, 15})),
      Says("doubles back"));
}

TEST_CASE("legs that meet their mitre plane in different polygons keep their own") {
  const Model model =
      solid_along("[POLYLINE((<0,0,0>,<10,0,0>,<10,8,6>))]", twice(slab_section), {0, 20});
  CHECK(findings(model).empty());
  check_distance(model, {8.5, -0.5, 0.4}, -0.1);
  check_distance(model, {10.5, 1.6 - 0.24, 1.2 + 0.32}, -0.1);
}

TEST_CASE("a corner between a line and an arc is mitred too") {
  const std::string swept =
      "[FIXEDREFERENCESWEPTAREASOLID([RECTANGLEPROFILEDEF(.AREA.,$,$,1,2)],$," + line_then_arc +
      ",$,$,{0,0,1})]";
  for (const Model& model :
       {solid_along(line_then_arc, twice(slab_section), {0, 25}), body_of(swept)}) {
    CHECK(status_of(model) == Status::approximate);
    check_distance(model, {10.9, -0.8, 0}, -0.1, 1e-4);
    check_distance(model, {10, 0, 0}, -0.5, 1e-4);
    for (const double angle : {0.12, 0.3, 1.0}) {
      check_distance(model, {20 - 10.9 * std::cos(angle), 10.9 * std::sin(angle), 0}, -0.1, 1e-4);
    }
  }
}

TEST_CASE("one cross-section along tangent lines and arcs is exact") {
  const Model model =
      solid_along("[CIRCLE(@<0,0,0>,50)]", twice("[CIRCLEPROFILEDEF(.AREA.,$,@<2,3>,1)]"), {0, 60});
  CHECK(findings(model).empty());
  check_distance(model, {48 * std::cos(0.7), 48 * std::sin(0.7), 3}, -1);
}

TEST_CASE("a RefDirection of a cross-section is read in the way that keeps it across the curve") {
  const std::string northward = "[POLYLINE((<0,0,0>,<0,20,0>))]";
  for (const std::string axes : {"{0,0,1},{0,1,0}", "{0,0,1},{1,0,0}"}) {
    check_bounds(
        solid_along(northward, twice("[RECTANGLEPROFILEDEF(.AREA.,$,@<1,0>,2,1)]"), {2, 9}, axes),
        {-2, 2, -0.5}, {0, 9, 0.5});
  }
  check_bounds(solid_along(eastward, twice("[RECTANGLEPROFILEDEF(.AREA.,$,@<1,0>,2,1)]"), {2, 9},
                           "{0,0,1},{0,1,0}"),
               {2, 0, -0.5}, {9, 2, 0.5});
}

TEST_CASE("IFC4X1 keeps cross-sections upright if FixedAxisVertical says so") {
  const auto sloping = [](const std::string& is_fixed) {
    return body_of(
        "[SECTIONEDSOLIDHORIZONTAL([POLYLINE((<0,0,0>,<40,0,30>))],(" + twice(slab_section) +
            "),([DISTANCEEXPRESSION(4.,2.,1.,$,.T.)],[DISTANCEEXPRESSION(8.,2.,1.,$,.T.)])," +
            is_fixed + ")]",
        {.schema = "IFC4X1"});
  };
  check_bounds(sloping(".T."), {4, 1, 3.5}, {8, 3, 7.5});
  check_bounds(sloping(".F."), {3.7, 1, 3.6}, {8.3, 3, 7.4});
}

TEST_CASE("profiles that differ in their corners are joined by tags, by repeats, or by length",
          "[slow]") {
  const std::string square = polygon_profile("<0,0>,<2,0>,<2,2>,<0,2>,<0,0>");
  const Model wedge = solid_along(
      eastward, square + "," + polygon_profile("<0,0>,<2,0>,<0,2>,<0,2>,<0,0>"), {0, 20});
  check_distance(wedge, {10, 1.5, 1}, 0, 1e-4);

  const auto tagged = [](const std::string& points, const std::string& tags) {
    return "[ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,[INDEXEDPOLYCURVE([CARTESIANPOINTLIST2D((" +
           points + "),(" + tags + "))],(IFCLINEINDEX((1,2,3,1))),$)])]";
  };
  const Model prism = solid_along(
      eastward,
      tagged("(0,0),(4,0),(0,3)", "'a','b','c'") + "," + tagged("(0,3),(4,0),(0,0)", "'c','b','a'"),
      {0, 20});
  CHECK(findings(prism).empty());
  check_distance(prism, {10, 1, 1}, -1);

  const Model duct = solid_along(
      eastward, "[RECTANGLEPROFILEDEF(.AREA.,$,$,1,1)],[CIRCLEPROFILEDEF(.AREA.,$,$,0.3)]", {0, 2});
  CHECK_THAT(findings(duct), Says("same share of their lengths"));
  check_distance(duct, {1, 0.4, 0}, 0, 1e-4);
}

TEST_CASE("a sectioned surface is a sheet, with its x to the left and mitred corners") {
  const std::string road = "[OPENCROSSPROFILEDEF(.CURVE.,$,.T.,(2.,1.),(0.,45.),$,<-1,0>)]";
  for (const double end : {20.0, 12.5}) {
    const Model model = sheet_along(right_angle, twice(road), {0, end});
    CHECK(status_of(model) == Status::exact);
    check_bounds(model, {0, -1, 0}, {11, end - 10, 1});
    check_distance(model, {10.9, -0.9, -0.3}, 0.3);
    check_distance(model, {5, 2, 0}, std::sqrt(0.5));
    check_distance(model, {7, 3, 1}, 1);
  }
  const std::string along_slope = "[OPENCROSSPROFILEDEF(.CURVE.,$,.F.,(2.,1.),(-30.,90.),$,$)]";
  check_bounds(sheet_along(eastward, twice(along_slope), {0, 20}), {0, 0, -1},
               {20, std::sqrt(3.0), 0});
}

TEST_CASE("the break lines of a sectioned surface branch where its tags say") {
  const Model model =
      sheet_along(eastward,
                  "[OPENCROSSPROFILEDEF(.CURVE.,$,.T.,(2.,2.),(0.,0.),('a','b','c'),$)],"
                  "[OPENCROSSPROFILEDEF(.CURVE.,$,.F.,(2.,1.,2.),(0.,90.,0.),('a','b','b','c'),$)]",
                  {0, 20});
  CHECK(status_of(model) == Status::exact);
  check_distance(model, {10, 1, 0.2}, 0.2);
  check_distance(model, {10, 1.9, 0.3}, 0.1);
  check_distance(model, {10, 3, 0.5}, 0);
}

TEST_CASE("a sectioned spine follows its curve through its cross-sections") {
  const std::string mast = "[POLYLINE((<0,0,4>,<0,0,0>))]";
  const Model frustum = spine_along(
      mast, "[RECTANGLEPROFILEDEF(.AREA.,$,$,8,8)],[RECTANGLEPROFILEDEF(.AREA.,$,$,2,2)]",
      "@<0,0,0>,@<0,0,4>");
  CHECK(findings(frustum).empty());
  check_distance(frustum, {3.3, 0, 2.6}, 1);

  // It rises from (5, 0, 0), and arches over the origin.
  const std::string arch =
      "[TRIMMEDCURVE([CIRCLE([AXIS2PLACEMENT3D(<0,0,0>,{0,-1,0},{1,0,0})],5)],(0.),(180.),.T.,."
      "PARAMETER.)]";
  const std::string feet = "@<5,0,0>,[AXIS2PLACEMENT3D(<-5,0,0>,{0,0,-1},{-1,0,0})]";
  const Model even = spine_along(arch, twice(slab_section), feet);
  CHECK(findings(even).empty());
  check_distance(even, {0, 0, 0}, 4);
  check_distance(even, {3, 2, 4}, 1.5);
  const Model tapering =
      spine_along(arch, slab_section + ",[RECTANGLEPROFILEDEF(.AREA.,$,$,1,1)]", feet);
  CHECK(status_of(tapering) == Status::approximate);
  check_distance(tapering, {0, 0, 5.75}, 0, 1e-4);

  const Model elbow = spine_along("[POLYLINE((<0,0,0>,<0,0,5>,<5,0,5>))]", twice(slab_section),
                                  "@<0,0,0>,[AXIS2PLACEMENT3D(<5,0,5>,{1,0,0},{0,0,-1})]");
  CHECK(findings(elbow).empty());
  check_distance(elbow, {-1.3, 0, 6.4}, 0.5);
  const Model ribbon =
      spine_along(mast, twice("[ARBITRARYOPENPROFILEDEF(.CURVE.,$,[POLYLINE((<0,0>,<1,0>))])]"),
                  "@<0,0,0>,@<0,0,4>");
  check_distance(ribbon, {0.5, -0.2, 2}, 0.2);
}

}  // namespace ifcsdf::test

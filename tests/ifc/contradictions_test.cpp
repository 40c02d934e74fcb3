// A file may say one thing twice. Where the two differ, the user hears which is used.
#include <fmt/format.h>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

/// A block of 1 x 2 x 3, 10 m along a line that runs north and climbs at 3 in 4.
Model sleeper(const std::string& cartesian, const std::string& parent = "$",
              const std::string& axes = "$,$") {
  return model_of(product(1, "BEAM", block("0,0,0", "1,2,3"),
                          fmt::format("[LINEARPLACEMENT({},[AXIS2PLACEMENTLINEAR(["
                                      "POINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(10.),$,5.,$,"
                                      "[POLYLINE((<0,0,0>,<0,40,30>))])],{})],{})]",
                                      parent, axes, cartesian)),
                  {}, {.schema = "IFC4X3_ADD2"});
}

}  // namespace

TEST_CASE("a stale CartesianPosition is not used, and is told of") {
  const Model stale = sleeper(GENERATE("@<0,0,0>", "@<0,5,10>"));
  check_bounds(stale, {-2, 3.2, 10}, {0, 5.8, 13});
  CHECK(status_of(stale) == Status::approximate);
  REQUIRE(stale.warnings.size() == 1);
  CHECK_THAT(stale.warnings[0], Says("IfcLinearPlacement: its CartesianPosition contradicts"));
  CHECK_THAT(findings(sleeper("@<0,0,0>")), Says("CartesianPosition is 11.180 m and"));

  const Model old = model_of(product(1, "SIGN", "[SPHERE($,1)]",
                                     "[LINEARPLACEMENT([POLYLINE((<0,0,0>,<40,0,0>))],["
                                     "DISTANCEEXPRESSION(20.,$,$,$,.T.)],$,@<0,0,0>)]"),
                             {}, {.schema = "IFC4X1"});
  check_bounds(old, {19, -1, -1}, {21, 1, 1});
  CHECK_THAT(findings(old), Says("CartesianPosition"));
}

TEST_CASE("a CartesianPosition tells which reading of a linear placement was meant") {
  const std::string sloping = "[AXIS2PLACEMENT3D(<0,5,10>,{0,-0.6,0.8},{0,0.8,0.6})]";
  const std::string raised = "[LOCALPLACEMENT($,@<0,0,100>)]";
  const std::tuple<Model, glm::dvec3, glm::dvec3> readings[] = {
      {sleeper(sloping), {-2, 3.2, 10}, {0, 5.8, 13}},
      {sleeper(sloping, "$", "{0,0,1},{1,0,0}"), {-2, 3.2, 10}, {0, 5.8, 13}},
      {sleeper("[AXIS2PLACEMENT3D(<0,8,11>,$,{0,1,0})]"), {-2, 8, 11}, {0, 9, 14}},
      {sleeper(sloping, raised), {-2, 3.2, 110}, {0, 5.8, 113}},
      {sleeper("[AXIS2PLACEMENT3D(<0,8,111>,$,{0,1,0})]", raised), {-2, 8, 111}, {0, 9, 114}}};
  for (const auto& [model, min, max] : readings) {
    check_bounds(model, min, max);
    CHECK(findings(model).empty());
  }
}

TEST_CASE("a trim whose point and parameter differ is told of") {
  const auto tube = [](const std::string& basis, const std::string& end,
                       const std::string& master) {
    return body_of(fmt::format(
        "[SWEPTDISKSOLID([TRIMMEDCURVE({},(IFCPARAMETERVALUE(0.)),({}),.T.,.{}.)],0.1,$,$,$)]",
        basis, end, master));
  };
  const std::string line = "[LINE(<0,0,0>,[VECTOR({1,0,0},2.)])]";
  const Model by_point = tube(line, "<6,0,0>,IFCPARAMETERVALUE(4.)", "CARTESIAN");
  check_bounds(by_point, {0, -0.1, -0.1}, {6, 0.1, 0.1});
  CHECK_THAT(findings(by_point), Says("2.000 m apart, and the point is used"));
  CHECK(findings(tube(line, "<8,0,0>,IFCPARAMETERVALUE(4.)", "CARTESIAN")).empty());
  const std::string circle = "[CIRCLE(@<0,0,0>,5)]";
  CHECK_THAT(findings(tube(circle, "<-5,0,0>,IFCPARAMETERVALUE(90.)", "PARAMETER")),
             Says("7.071 m apart, and the parameter is used"));
  CHECK(findings(tube(circle, "<0,5,0>,IFCPARAMETERVALUE(90.)", "PARAMETER")).empty());
}

TEST_CASE("units that contradict each other or their names are told of") {
  const auto with_units = [](const std::string& units) {
    return body_of(block("0,0,0", "1,1,1"), {.length_unit = units});
  };
  const std::string metre = "[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)]";
  const auto foot = [&](double size) {
    return fmt::format(
        "[CONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',[MEASUREWITHUNIT(IFCLENGTHMEASURE({}),{})])]",
        size, metre);
  };
  CHECK_THAT(findings(with_units(metre + "," + foot(0.3048))), Says("contradicts an earlier unit"));
  CHECK_THAT(findings(with_units(foot(0.0254))), Says("is called \"FOOT\" but measures 0.0254 m"));
  CHECK(findings(with_units(foot(0.3048) + "," + foot(0.3048006))).empty());
}

TEST_CASE("a storey whose Elevation contradicts its placement is told of") {
  const auto storeys = [](double upper) {
    return model_of(
        product(1, "WALL", block("0,0,0", "1,1,1")) +
        fmt::format("#2=IFCBUILDINGSTOREY('a',$,$,$,$,[LOCALPLACEMENT($,@<0,0,50>)],$,$,$,0.);"
                    "#3=IFCBUILDINGSTOREY('b',$,$,$,$,[LOCALPLACEMENT($,@<0,0,53>)],$,$,$,{});"
                    "#4=IFCRELAGGREGATES('r',$,$,$,[BUILDING('c',$,$,$,$,$,$,$,$,$,$,$)],(#2,#3));",
                    upper));
  };
  CHECK(findings(storeys(3)).empty());
  CHECK_THAT(findings(storeys(2.5)), Says("3.000 m above #2 by its placement, and 2.500 m by"));
  CHECK(storeys(2.5).storeys.at(1).elevation == 53);
}

TEST_CASE("a second map conversion that differs is told of") {
  const auto mapped = [](const std::string& easting) {
    return model_of(product(1, "WALL", block("0,0,0", "1,1,1")) +
                    "#2=IFCMAPCONVERSION(#900001,$,5.E5,6.E6,0.,$,$,$);"
                    "#3=IFCMAPCONVERSION(#900001,$," +
                    easting + ",6.E6,0.,$,$,$);");
  };
  CHECK(findings(mapped("5.E5")).empty());
  CHECK_THAT(findings(mapped("4.E5")), Says("#3 IfcMapConversion: it differs from #2"));
}

}  // namespace ifcsdf::test

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

std::string converted(const std::string& factor, const std::string& inner) {
  return "[CONVERSIONBASEDUNIT($,.LENGTHUNIT.,'any',[MEASUREWITHUNIT(IFCLENGTHMEASURE(" + factor +
         ")," + inner + ")])]";
}

Model georeferenced(const std::string& conversion,
                    const std::string& map_unit = "[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)]",
                    const std::string& at = "0,0,0") {
  return model_of(product(1, "WALL", block("0,0,0", "1,1,1"), "[LOCALPLACEMENT($,@<" + at + ">)]") +
                      "#2=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$," + map_unit +
                      ");#3=" + conversion + ";",
                  {}, in_millimetres);
}

/// A property set on an object, from pairs of a name and the rest of its property.
std::string property_set(const std::string& name, const std::string& object,
                         const std::vector<std::pair<std::string, std::string>>& properties) {
  std::string list;
  for (const auto& [key, rest] : properties) {
    if (!list.empty()) list += ',';
    list.append("[PROPERTYSINGLEVALUE('").append(key).append("',$,").append(rest).append(")]");
  }
  return "IFCRELDEFINESBYPROPERTIES('r',$,$,$,(" + object + "),[PROPERTYSET('s',$,'" + name +
         "',$,(" + list + "))]);";
}

void check_maps(const Model& model, glm::dvec3 from, glm::dvec3 to) {
  REQUIRE(model.to_map);
  CHECK(glm::distance(glm::dvec3{model.to_map.value_or(glm::dmat4{0}) * glm::dvec4{from, 1}}, to) <
        1e-8);
}

}  // namespace

TEST_CASE("the whole chain of a length unit is followed") {
  const std::string foot = converted("30.48", "[SIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)]");
  const std::pair<std::string, double> units[] = {{in_millimetres.length_unit, 0.001},
                                                  {foot, 0.3048},
                                                  {converted("0.0833333333333333", foot), 0.0254}};
  for (const auto& [unit, metres] : units) {
    const Model model = body_of(block("10,0,0", "100,100,100"), {.length_unit = unit});
    CHECK_THAT(model.length_unit, WithinRel(metres, 1e-12));
    check_bounds(model, {10 * metres, 0, 0}, glm::dvec3{110, 100, 100} * metres);
  }
}

TEST_CASE("a missing length unit is a warning, and a broken one an error") {
  const Model model = body_of(block("0,0,0", "1,1,1"), {.length_unit = "[MONETARYUNIT('EUR')]"});
  CHECK_THAT(findings(model), Says("no length unit"));
  check_bounds(model, {0, 0, 0}, {1, 1, 1});
  CHECK_THROWS_WITH(body_of("", {.length_unit = converted("0.", in_millimetres.length_unit)}),
                    Says("zero"));
  CHECK_THROWS_WITH(
      model_of("#5=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'x',[MEASUREWITHUNIT(1.,#5)]);", {},
               {.length_unit = "#5"}),
      Says("#5") && Says("cycle"));
}

TEST_CASE("the angle unit comes from the project, not from the size of the number") {
  const std::string bar =
      "[REVOLVEDAREASOLID([RECTANGLEPROFILEDEF(.AREA.,$,@<10,0>,2,2)],$,[AXIS1PLACEMENT(<0,0,0>,{0,"
      "1,0})],1.5)]";
  CHECK_THAT(body_of(bar).scene.bounds().min.z,
             WithinAbs(-11 * std::sin(1.5 * std::numbers::pi / 180), 1e-5));
  CHECK_THAT(body_of(bar, in_radians).scene.bounds().min.z, WithinAbs(-11 * std::sin(1.5), 1e-5));
}

TEST_CASE("the stated precision is converted and clamped") {
  const auto precision = [](const std::string& stated) {
    return model_of("#1=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3," + stated + ",@<0,0,0>,$);",
                    {}, in_millimetres)
        .scene.precision();
  };
  CHECK_THAT(precision("0.002"), WithinRel(2e-6));
  CHECK(precision("10.") == 1e-5);
  CHECK(precision("1.E-12") == 1e-7);
  CHECK(precision("$") == default_precision);
}

TEST_CASE("a map conversion scales, turns and then shifts") {
  const Model model = georeferenced("IFCMAPCONVERSION(#900001,#2,5.E5,6.E6,30.,0.,2.,0.0009996)");
  CHECK(findings(model).empty());
  check_maps(model, {100, 0, 10}, {5e5, 6e6 + 99.96, 39.996});
  check_maps(
      georeferenced("IFCMAPCONVERSIONSCALED(#900001,#2,5.E5,6.E6,0.,$,$,0.001,0.99,0.98,1.)"),
      {100, 100, 100}, {5e5 + 99, 6e6 + 98, 100});
  const Model in_mm = georeferenced("IFCMAPCONVERSION(#900001,#2,5.E8,6.E9,0.,$,$,$)", "$");
  CHECK(in_mm.map_unit == 0.001);
  check_maps(in_mm, {1, 2, 3}, {5e5 + 1, 6e6 + 2, 3});
  CHECK_FALSE(body_of(block("0,0,0", "1,1,1")).to_map);
}

TEST_CASE("neither the unit factor nor the map offset is applied twice") {
  for (const std::string scale : {"1.", "$", "1000."}) {
    const Model model =
        georeferenced("IFCMAPCONVERSION(#900001,#2,5.E5,6.E6,0.,$,$," + scale + ")");
    CHECK_THAT(findings(model), Says("#3 IfcMapConversion: its scale"));
    check_maps(model, {1, 2, 3}, {5e5 + 1, 6e6 + 2, 3});
  }
  const Model twice =
      georeferenced("IFCMAPCONVERSION(#900001,#2,5.E5,6.E6,0.,$,$,0.001)", "$", "5.E8,6.E9,0");
  CHECK_THAT(findings(twice), Says("already hold its offset"));
  check_maps(twice, {5e5, 6e6, 0}, {5e5, 6e6, 0});
}

TEST_CASE("each axis of a map conversion may have a scale of its own") {
  const std::string start = "(#900001,#2,5.E5,6.E6,0.,$,$,";
  for (const std::string& conversion :
       {"IFCMAPCONVERSION" + start + "0.00099,0.00098,0.001)",
        "IFCMAPCONVERSION" + start + "0.99,0.98,1.)",
        "IFCMAPCONVERSIONSCALED" + start + "$,0.00099,0.00098,0.001)",
        "IFCMAPCONVERSIONSCALED" + start + "0.001,0.00099,0.00098,0.001)"}) {
    CAPTURE(conversion);
    check_maps(georeferenced(conversion), {100, 100, 100}, {5e5 + 99, 6e6 + 98, 100});
  }
  check_maps(georeferenced("IFCMAPCONVERSION" + start + "0.00099,$,0.001)"), {100, 100, 100},
             {5e5 + 99, 6e6 + 99, 100});
}

TEST_CASE("offsets that are on no map are read in the project's unit") {
  for (const std::string unit : {"[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)]", "$"}) {
    const Model model =
        georeferenced("IFCMAPCONVERSION(#900001,#2,1.5E8,4.6E8,2000.,$,$,0.001)", unit);
    CHECK_THAT(findings(model), Says("read in the project's"));
    CHECK(model.map_unit == 1);
    check_maps(model, {1, 2, 3}, {150'001, 460'002, 5});
  }
  const Model zoned = georeferenced("IFCMAPCONVERSION(#900001,#2,6.05E7,6.E6,0.,$,$,0.001)");
  CHECK(findings(zoned).empty());
  check_maps(zoned, {1, 2, 3}, {6.05e7 + 1, 6e6 + 2, 3});
}

TEST_CASE("a map's unit may be implied by the scale, or belie its name") {
  const Model feet =
      georeferenced("IFCMAPCONVERSION(#900001,#2,3937.,0.,0.,$,$,0.0032808333333)", "$");
  check_maps(feet, {1, 2, 3}, {1201, 2, 3});
  std::string metre = converted("0.3048", "[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)]");
  metre.replace(metre.find("any"), 3, "METER");
  const Model misnamed =
      georeferenced("IFCMAPCONVERSION(#900001,#2,5.E5,6.E6,0.,$,$,0.001)", metre);
  CHECK_THAT(findings(misnamed), Says("called a metre"));
  check_maps(misnamed, {1, 2, 3}, {5e5 + 1, 6e6 + 2, 3});
}

TEST_CASE("property sets stand in for a map conversion") {
  const auto model_with = [](const std::string& records) {
    return model_of(product(1, "WALL", block("0,0,0", "1,1,1")) + "#5=IFCSITE('t');" + records, {},
                    {.schema = "IFC2X3", .length_unit = in_millimetres.length_unit});
  };
  const std::string name =
      GENERATE("ePSet_MapConversion", "EPset_mapconversion", "Pset_MapConversion");
  const std::string owner = GENERATE("#900000", "#5");
  const std::string turned = "#6=" + property_set(name, owner,
                                                  {{"XAxisOrdinate", "IFCREAL(1.),$"},
                                                   {"XAxisAbscissa", "IFCREAL(0.),$"},
                                                   {"northings", "IFCLABEL('6000000'),$"},
                                                   {"Eastings", "IFCLENGTHMEASURE(5.E5),$"},
                                                   {"OrthogonalHeight", "$,$"}});
  check_maps(model_with(turned), {1, 2, 3}, {5e5 - 2, 6e6 + 1, 3});
  const Model feet =
      model_with(turned + "#7=" +
                 property_set("ePSet_ProjectedCRS", owner, {{"MapUnit", "IFCLABEL('FOOT'),$"}}));
  CHECK(feet.map_unit == 0.3048);
  check_maps(feet, {1, 2, 3}, {152'400 - 2, 1'828'800 + 1, 3});

  const std::string kilometres = "IFCREAL(7.),[SIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.)]";
  const std::string of_wall =
      "#4=" + property_set(name, "#1", {{"Eastings", kilometres}, {"Northings", kilometres}});
  check_maps(model_with(of_wall), {1, 2, 3}, {7001, 7002, 3});
  check_maps(model_with(of_wall + turned), {1, 2, 3}, {5e5 - 2, 6e6 + 1, 3});
  const Model broken = model_with("#4=" + property_set(name, owner, {{"Eastings", kilometres}}));
  CHECK_FALSE(broken.to_map);
  CHECK_THAT(findings(broken), Says("no Northings"));
}

TEST_CASE("a map conversion places the WorldCoordinateSystem, and not the project's zero") {
  const auto mapped = [](const std::string& world, const std::string& corner = "0,0,0") {
    return model_of(
        product(1, "WALL", block("0,0,0", "1,1,1"), "[LOCALPLACEMENT($,@<" + corner + ">)]") +
            "#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$," + world +
            ",$);"
            "#3=IFCMAPCONVERSION(#2,[PROJECTEDCRS('c',$,$,$,$,$,[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)])"
            "],"
            "5.E5,6.E6,30.,0.,1.,0.001);",
        {}, in_millimetres);
  };
  check_maps(mapped("@<30000,40000,2000>"), {31, 40, 2}, {5e5, 6e6 + 1, 30});
  check_maps(mapped("[AXIS2PLACEMENT3D(<30000,0,0>,$,{0,1,0})]"), {31, 0, 0}, {5e5 + 1, 6e6, 30});
  const Model far = mapped("@<5.E8,6.E9,0>", "5.E8,6.E9,0");
  check_maps(far, {5e5 + 1, 6e6, 0}, {5e5, 6e6 + 1, 30});
  CHECK(findings(far).empty());

  const Model repeated = mapped("@<5.E8,6.E9,0>");
  check_maps(repeated, {1, 0, 0}, {5e5, 6e6 + 1, 30});
  CHECK_THAT(findings(repeated), Says("WorldCoordinateSystem repeats its offset"));
}

}  // namespace ifcsdf::test

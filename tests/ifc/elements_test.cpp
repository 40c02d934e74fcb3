#include <tbb/global_control.h>

#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

const std::string cube = block("0,0,0", "1,1,1");

Model building(const LoadOptions& options) {
  return model_of(
      product(1, "WALLSTANDARDCASE", cube) +
          product(2, "SLAB", mapped("#20", "3D($,$,<0,0,0>,$,$)")) + product(3, "SPACE", cube) +
          product(4, "OPENINGELEMENT", cube) + product(5, "VIRTUALELEMENT", cube) +
          product(6, "SITE", cube) + product(7, "ROOF", "") + product(8, "BEAM", cube) +
          product(9, "CLASSOFADRAFT", cube) +
          "#10=IFCBUILDINGSTOREY('a',$,'Upper',$,$,[LOCALPLACEMENT($,@<0,0,3>)],$,$,$,103.);"
          "#11=IFCBUILDINGSTOREY('b',$,'Ground',$,$,[LOCALPLACEMENT($,@<0,0,0>)],$,$,$,100.);"
          "#12=IFCRELCONTAINEDINSPATIALSTRUCTURE('r',$,$,$,(#7,#2),#10);"
          "#13=IFCRELAGGREGATES('r',$,$,$,#7,(#8));"
          "#14=IFCPRESENTATIONLAYERASSIGNMENT('A-FLOR',$,(#20),$);#20=IFCSPHERE($,1);",
      options);
}

std::string with_representations(const std::vector<std::pair<std::string, std::string>>& shapes) {
  std::string list;
  for (const auto& [names, items] : shapes) {
    list += (list.empty() ? "" : ",") +
            fmt::format("[SHAPEREPRESENTATION(#900001,{},({}))]", names, items);
  }
  return "#1=IFCWALL('g1',$,$,$,$,$,[PRODUCTDEFINITIONSHAPE($,$,(" + list + "))]);";
}

}  // namespace

TEST_CASE("classes know their supertypes in every schema and letter case") {
  CHECK(is_a("IfcWallStandardCase", "ifcwall"));
  CHECK(is_a("IFCWALL", "IfcWall"));
  CHECK(is_a("IfcWall", "IfcBuildingElement"));
  CHECK(is_a("IfcWall", "IfcBuiltElement"));
  CHECK(is_a("IfcPipeSegment", "IfcElement"));
  CHECK_FALSE(is_a("IfcWall", "IfcWallStandardCase"));
  CHECK_FALSE(is_a("IfcSpace", "IfcElement"));
  CHECK_FALSE(is_a("IfcWall", "IfcNothing"));
}

TEST_CASE("filters choose the elements") {
  CHECK(ids_of(building({})) == "g1 g2 g6 g8 g9");
  CHECK(ids_of(building({.include = {"ifcwall", "g8"}})) == "g1 g8");
  CHECK(ids_of(building({.include = {"IfcElement"}, .exclude = {"IfcSlab"}})) == "g1 g8");
  CHECK(ids_of(building({.include = {"IfcSpace", "IfcOpeningElement"}})) == "g3 g4");
  CHECK(ids_of(building({.include = {"storey:Upper"}})) == "g2 g8");
  CHECK(ids_of(building({.include = {"layer:A-FLOR"}})) == "g2");
  CHECK(ids_of(building({.exclude = {"layer:a-flor", "g1", "IfcDoor"}})) == "g6 g8 g9");
}

TEST_CASE("a filter that matches nothing does not pass in silence") {
  CHECK_THROWS_WITH(building({.include = {"IfcWal"}}), Says("\"IfcWal\" is not an IFC class"));
  CHECK_THROWS_WITH(building({.exclude = {"Wall"}}), Says("\"Wall\""));
  for (const std::string filter :
       {"IfcDoor", "storey:Attic", "layer:X", "0123456789012345678901"}) {
    CHECK_THAT(findings(building({.include = {filter}})), Says(filter + "\" matches nothing"));
  }
}

TEST_CASE("storeys stand at their placements, lowest first") {
  const Model model = building({});
  REQUIRE(model.storeys.size() == 2);
  CHECK(model.storeys[0].name == "Ground");
  CHECK(model.storeys[1].elevation == 3);
}

TEST_CASE("only the body is material") {
  const std::string large = block("0,0,0", "5,5,5");
  check_bounds(
      model_of(with_representations({{"'Axis','Curve2D'", "[POLYLINE((<0,0>,<9,0>))]"},
                                     {"'Box','BoundingBox'", "[BOUNDINGBOX(<0,0,0>,9,9,9)]"},
                                     {"'Clearance','CSG'", large},
                                     {"'Body-FallBack','CSG'", large},
                                     {"'Body','CSG'", cube}})),
      {0, 0, 0}, {1, 1, 1});
  for (const std::string names : {"'Facetation','Brep'", "$,'CSG'", "'CSG','Body'"}) {
    check_bounds(model_of(with_representations({{"'FootPrint',$", large}, {names, cube}})),
                 {0, 0, 0}, {1, 1, 1});
  }
  const Model fallen =
      model_of(with_representations({{"'Body',$", "#77"}, {"'Body-FallBack',$", cube}}));
  CHECK(status_of(fallen) == Status::approximate);
  check_bounds(fallen, {0, 0, 0}, {1, 1, 1});
}

TEST_CASE("a broken item costs that item alone, and is named") {
  const auto [item, cause] = GENERATE(table<std::string, std::string>({
      {"IFCSPHERE($,0.)", "#5 IfcSphere: attribute 2 is 0"},
      {"IFCSPHERE($,'big')", "#5 IfcSphere: attribute 2 is not a finite number"},
      {"IFCSPHERE($,1.E300)", "#5 IfcSphere: attribute 2 is past the limit"},
      {"IFCSPHERE(#77,1.)", "#5 IfcSphere: attribute 1 refers to #77, which is not in the file"},
      {"IFCSPHERE(#1,1.)", "refers to #1 IfcWall, which is no IfcPlacement"},
      {"IFCSPHERE()", "#5 IfcSphere: attribute 2 lacks"},
      {"IFCNEWSOLID(1.)", "#5 IFCNEWSOLID: this kind of item is not supported"},
      {"IFCHALFSPACESOLID([PLANE(@<0,0,0>)],.T.)", "#5 IfcHalfSpaceSolid: it is unbounded"},
      {"IFCEXTRUDEDAREASOLID(" + polygon_profile("<0,0>,<1,1>,<2,2>,<0,0>") + ",$,{0,0,1},1.)",
       "#5 IfcExtrudedAreaSolid: "},
  }));
  const Model model = model_of(product(1, "WALL", "#5," + cube) + product(2, "WALL", "#5") +
                               product(3, "WALL", cube) + "#5=" + item + ";");
  CAPTURE(item);
  CHECK(status_of(model, 0) == Status::partial);
  CHECK(status_of(model, 1) == Status::skipped);
  CHECK(status_of(model, 2) == Status::exact);
  CHECK_THAT(findings(model), Says(cause));
  check_bounds(model, {0, 0, 0}, {1, 1, 1});
}

TEST_CASE("an element whose shape or placement is missing is skipped, not dropped") {
  const Model model = model_of("#1=IFCWALL('g1',$,$,$,$,$,#77);" + product(2, "WALL", cube, "#78") +
                               product(3, "WALL", "[POLYLINE((<0,0>,<1,0>))]"));
  for (const int i : {0, 1, 2}) CHECK(status_of(model, i) == Status::skipped);
  CHECK_THAT(findings(model), Says("#77") && Says("#78") && Says("no volume"));
}

TEST_CASE("a model and its findings are the same for any number of threads") {
  std::string records = "#500=IFCCSGSOLID(#501);#501=IFCCSGSOLID(#502);#502=IFCCSGSOLID(#500);";
  for (int i = 1; i <= 300; ++i) {
    records += product(i, "WALL", i % 2 == 0 ? cube : "#" + std::to_string(502 - i % 3));
  }
  const std::string parallel = findings(model_of(records));
  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  CHECK(findings(model_of(records)) == parallel);
  CHECK_THAT(parallel, Says("#500") && !Says("#501") && !Says("#502"));
}

TEST_CASE("loading tells of its progress, which may stop it") {
  std::string records;
  for (int id = 1; id <= 2048; ++id) records += product(id, "WALL", "[SPHERE($,1)]");
  std::vector<double> shares;
  const Model model =
      model_of(records, {.progress = [&](double share) { shares.push_back(share); }});
  CHECK(model.scene.elements().size() == 2048);
  CHECK(shares == std::vector{0.5, 1.0});
  CHECK_THROWS_AS(model_of(records, {.progress = [](double) { throw std::range_error{"stop"}; }}),
                  std::range_error);
}

}  // namespace ifcsdf::test

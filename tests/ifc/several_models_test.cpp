#include "ifc/sketch.h"

namespace ifcsdf::test {
namespace {

Model both(const std::string& first, const std::string& second, const LoadOptions& options = {}) {
  return load_bytes(std::array{ModelBytes{first, "a.ifc"}, ModelBytes{second, "b.ifc"}}, options);
}

std::string storey(const std::string& name, const std::string& z) {
  return "#10=IFCBUILDINGSTOREY('s',$,'" + name + "',$,$,[LOCALPLACEMENT($,@<0,0," + z +
         ">)],$,$,$,$);";
}

std::string on_map(const std::string& offsets, const std::string& x_axis = "1.,0.") {
  return "#20=IFCMAPCONVERSION(#900001,[PROJECTEDCRS('EPSG:25832',$,$,$,$,$,"
         "[SIUNIT(*,.LENGTHUNIT.,$,.METRE.)])]," +
         offsets + "," + x_axis + ",1.);";
}

const std::string wall_record = product(1, "WALL", block("0,0,0", "4,1,3"));
const std::string column_in_mm = product(1, "COLUMN", block("6000,0,0", "1000,1000,3000"));

/// A second project, in millimetres, whose context is #31.
const std::string project_in_mm =
    "#30=IFCPROJECT('p',$,$,$,$,$,$,(#31),[UNITASSIGNMENT(([SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"
    "]))]);#31=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.01,@<0,0,0>,$);";

std::string column_in_context(const std::string& context) {
  return "#2=IFCCOLUMN('g2',$,$,$,$,[LOCALPLACEMENT($,@<6000,0,0>)],[PRODUCTDEFINITIONSHAPE($,$,"
         "([SHAPEREPRESENTATION(" +
         context + ",'Body',$,(" + block("0,0,0", "1000,1000,3000") + "))]))]);";
}

}  // namespace

TEST_CASE("several files make one scene, in which each element knows its file") {
  const Model model = both(file_of(wall_record + storey("Upper", "3")),
                           file_of(column_in_mm + storey("Upper", "3000"), in_millimetres));
  REQUIRE(ids_of(model) == "g1 g1");
  CHECK(*model.scene.elements()[0].file == "a.ifc");
  CHECK(*model.scene.elements()[1].file == "b.ifc");
  CHECK(model.storeys.size() == 1);
  CHECK(findings(model).empty());
  const std::vector<glm::dvec3> points{{4.5, 0.5, 1}, {5.75, 0.5, 1}, {5, 0.5, 1}};
  const std::vector<Label> labels = model.scene.classify(points);
  CHECK(labels[0].element == 0);
  CHECK(labels[1].element == 1);
  CHECK(labels[2].element == 0);  // A tie goes to the earlier file.
  check_distance(model, points[1], 0.25);
}

TEST_CASE("a filter need match in only one of several files") {
  const std::string walls = file_of(wall_record);
  const std::string columns = file_of(product(2, "COLUMN", block("6,0,0", "1,1,3")));
  const Model model = both(walls, columns, {.include = {"g2"}});
  CHECK(ids_of(model) == "g2");
  CHECK(findings(model).empty());
  CHECK_THAT(findings(both(walls, columns, {.include = {"IfcDoor"}})), Says("matches nothing"));
  CHECK_THROWS_WITH(both(walls, columns, {.include = {"g3"}}), !Says("a.ifc") && Says("g3"));
}

TEST_CASE("a fault in one of several files names that file") {
  const std::string good = file_of(wall_record);
  CHECK_THROWS_WITH(both(good, "no model"), Says("b.ifc: ") && !Says("a.ifc"));
  CHECK_THAT(findings(both(good, "???" + good)), Says("b.ifc: line 1"));
  CHECK_THROWS_WITH(load_bytes(std::array{ModelBytes{good, "a.ifc"}, ModelBytes{good, "a.ifc"}}),
                    Says("given twice"));
  CHECK_THROWS_WITH(load(std::vector<std::filesystem::path>{}), Says("no model"));
  CHECK_THROWS_WITH(load({"absent.ifc", "other.ifc"}), Says("absent.ifc"));
}

TEST_CASE("files with different map conversions meet on the map") {
  const std::string first = file_of(wall_record + on_map("500000.,5600000.,100."));
  SECTION("moved and turned") {
    const Model model =
        both(first, file_of(wall_record + on_map("500020.,5600010.,102.", "0.,1.")));
    // The second wall runs north from (20, 10), and its thickness lies to the west.
    check_bounds(model, {0, 0, 0}, {20, 14, 5});
    check_distance(model, {19.5, 15, 3}, 1);
    CHECK_THAT(findings(model), Says("b.ifc: its map conversion differs"));
  }
  SECTION("but not by one that would throw them far apart") {
    const Model model = both(first, file_of(wall_record + on_map("0.,0.,0.")));
    check_bounds(model, {0, 0, 0}, {4, 1, 3});
    CHECK_THAT(findings(model), Says("not moved"));
  }
  SECTION("and a file with none shares the frame") {
    const Model model = both(file_of(wall_record), first);
    check_bounds(model, {0, 0, 0}, {4, 1, 3});
    CHECK(model.to_map.value_or(glm::dmat4{1})[3].x == 500000);
  }
}

TEST_CASE("each of a file's projects has its own units") {
  // The file's first project, by number, is the one in millimetres.
  const std::string held = "#40=IFCRELAGGREGATES('r',$,$,$,#30,(#2));";
  const std::string sub_context =
      "[GEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#31,$,.MODEL_VIEW.,$)]";
  for (const std::string& column :
       {column_in_context("#31"), column_in_context(sub_context), column_in_context("$") + held}) {
    const Model model = model_of((wall_record + project_in_mm).append(column));
    CHECK(ids_of(model) == "g1 g2");
    check_bounds(model, {0, 0, 0}, {7, 1, 3});
    check_distance(model, {4.5, 0.5, 1}, 0.5);
    CHECK_THAT(findings(model), Says("2 projects") && !Says("#2 "));
  }
  CHECK_THAT(findings(model_of(project_in_mm + column_in_context("#900001") + held)),
             Says("#2 IfcColumn: its shape and its container"));
  CHECK_THAT(findings(model_of(project_in_mm + column_in_context("$"))), Says("no one project"));
}

TEST_CASE("products with a shape that are no elements are counted by class") {
  const std::string unit_cube = block("0,0,0", "1,1,1");
  const std::string records = wall_record + product(2, "FACILITYPARTCOMMON", unit_cube) +
                              product(3, "FACILITYPARTCOMMON", unit_cube) +
                              product(4, "SPACE", unit_cube) + product(5, "ROOF", "") +
                              "#6=IFCPIPESEGMENT('g6',$,$,$,$,$," +
                              shape_of("[POLYLINE((<0,0,0>,<1,0,0>))]", "Axis") + ");";
  using Counts = std::map<std::string, std::size_t>;
  const Model model = model_of(records);
  CHECK(model.left_out ==
        Counts{{"IfcFacilityPartCommon", 2}, {"IfcPipeSegment", 1}, {"IfcSpace", 1}});
  CHECK_THAT(findings(model),
             Says("2 IfcFacilityPartCommon") && Says("1 IfcPipeSegment") && !Says("IfcSpace"));
  CHECK(ids_of(model_of(records, {.include = {"IfcFacilityPart"}})) == "g2 g3");
  CHECK(model_of(records, {.exclude = {"IfcSpatialElement", "g6"}}).left_out.empty());
}

}  // namespace ifcsdf::test

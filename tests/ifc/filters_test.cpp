// Filters and keys. tests/python/test_filters.py holds the selector against IfcOpenShell's.
#include <fmt/format.h>

#include "ifc/sketch.h"
#include "ifcsdf/keys.h"
#include "ifcsdf/table.h"
#include "support/scratch.h"
#include "support/seeds.h"

namespace ifcsdf::test {
namespace {

std::string parts_of(int whole, const std::string& parts) {
  return fmt::format("#{}=IFCRELAGGREGATES('r',$,$,$,#{},({}));", 500 + whole, whole, parts);
}

std::string made_of(int id, const std::string& products, const std::string& material) {
  return fmt::format("#{}=IFCRELASSOCIATESMATERIAL('r',$,$,$,({}),[MATERIAL('{}',$,$)]);", id,
                     products, material);
}

std::string rated(int id, const std::string& products, const std::string& value) {
  return fmt::format(
      "#{}=IFCRELDEFINESBYPROPERTIES('r',$,$,$,({}),[PROPERTYSET('p',$,'Fire',$,(["
      "PROPERTYSINGLEVALUE("
      "'Rating 1.2',$,{},$)]))]);",
      id, products, value);
}

/// The wall #1 has an axis, and its shape is in #2 and, by way of #3, in #4. #5 is a slab.
const std::string layered_wall =
    "#1=IFCWALL('g1',$,'n1',$,$,$," + shape_of("[POLYLINE((<0,0>,<4,0>))]", "Axis") + ",$);" +
    product(2, "BUILDINGELEMENTPART", block("0,0,0", "4,0.1,3")) +
    product(3, "ELEMENTASSEMBLY", "") + product(4, "MEMBER", block("0,0.1,0", "4,0.2,3")) +
    product(5, "SLAB", block("0,0,-1", "4,4,1")) + parts_of(1, "#2,#3") + parts_of(3, "#4") +
    made_of(20, "#1,#5", "Concrete") + made_of(21, "#2", "Plaster") +
    rated(22, "#1", "IFCINTEGER(90)") + rated(23, "#5", "IFCREAL(30.5)");

/// Loading with a filter and choosing from all that is loaded must agree.
std::string picked(const std::string& filter, const std::string& records = layered_wall,
                   const Header& header = {}) {
  offer_as_seed(filter);
  const Model all = model_of(records, {}, header);
  std::string loaded = ids_of(model_of(records, {.include = {filter}}, header));
  Model chosen;
  chosen.scene = all.scene.subset(select_elements(all.scene, filter));
  CHECK(ids_of(chosen) == loaded);
  return loaded;
}

std::string miss_of(const std::string& filter) {
  return findings(model_of(layered_wall, {.include = {filter}}));
}

std::string column_of(const Scene& scene, const std::string& key) {
  const Categorical values = key_values(scene, key);
  std::string text;
  for (std::size_t i = 0; i < values.codes.size(); ++i) text += value_text(values.of(i)) + '|';
  return text;
}

double sum_of(const Scene& scene, const std::string& name) {
  for (const ElementTable::Column& column : tabulate(scene, {.by = {"file"}}).columns) {
    if (column.name == name) return value_number(column.values.at(0)).value();
  }
  return NAN;
}

}  // namespace

TEST_CASE("what picks a whole picks its parts, to any depth") {
  CHECK(picked("IfcWall") == "g2 g4");
  CHECK(picked("g3") == "g4");
  CHECK(picked("IfcWall, material=Concrete") == "g2 g4");
  CHECK(picked("Fire.\"Rating 1.2\">=60") == "g2 g4");
  CHECK(picked("IfcElement, ! IfcWall") == "g5");
  CHECK(picked("IfcWall, ! IfcMember + IfcSlab +") == "g2 g5");
  CHECK(picked("!IfcElementAssembly /* the studs */") == "g2 g5");
  CHECK(ids_of(model_of(layered_wall, {.exclude = {"IfcWall"}})) == "g5");
  CHECK(model_of(layered_wall, {.groups = {{"IfcWall"}}}).groups[0] == std::vector{0, 1});
}

TEST_CASE("a whole whose shape is in its parts is not left out") {
  const Model model = model_of(layered_wall);
  CHECK(model.left_out.empty());
  CHECK(findings(model).empty());
}

TEST_CASE("a negated comparison is the opposite of the plain one") {
  CHECK(picked("IfcSlab, material!=Concrete").empty());
  CHECK(picked("IfcSlab, material!=Brick") == "g5");
  CHECK(picked("IfcSlab, material*=Conc") == "g5");
  CHECK(picked("IfcMember, material=NULL") == "g4");
  CHECK(picked("IfcSlab, material!=NULL, type=NULL, parent!=n1") == "g5");
}

TEST_CASE("in IFC2X3, a later class finds the elements of that type") {
  const std::string records =
      product(1, "FLOWSEGMENT", block("0,0,0", "1,1,1")) +
      product(2, "FLOWSEGMENT", block("2,0,0", "1,1,1")) +
      product(3, "BUILDINGELEMENTPROXY", block("4,0,0", "1,1,1")) +
      "#10=IFCRELDEFINESBYTYPE('r',$,$,$,(#1),[PIPESEGMENTTYPE('t',$,'Pipe',$,$,$,$,$,$,."
      "RIGIDSEGMENT.)]);"
      "#11=IFCRELDEFINESBYTYPE('r',$,$,$,(#3),[WALLTYPE('w',$,'Wall',$,$,$,$,$,$,.STANDARD.)]);";
  CHECK(picked("IfcPipeSegment", records, {.schema = "IFC2X3"}) == "g1");
  CHECK(picked("PredefinedType=RIGIDSEGMENT", records, {.schema = "IFC2X3"}) == "g1");
  CHECK(picked("IfcWall", records, {.schema = "IFC2X3"}).empty());
  CHECK(picked("IfcPipeSegment", records).empty());
}

TEST_CASE("a bad filter names the place and the cause") {
  const auto [filter, message] = GENERATE(table<std::string, std::string>({
      {"IfcWall,", "at its end: expected a class"},
      {"IfcWall, Name=Außen wand", "at character 21: expected a comma or a plus"},
      {"Name=\"n1", "at character 6: this quote is not closed"},
      {"Name=/n(/", "at character 6: the regular expression is not valid"},
      {"Name=/(a)\\1/", "at character 6: the regular expression is not valid"},
      {"Name!>1", "expected one of"},
      {"IfcWall, query:types.count=0", "at character 10: query: is not supported"},
      {"storey=Ground", "write location for storey"},
      {"IfcWall /* IfcSlab", "at character 9: this comment is not closed"},
      {"IfcWall, IfcSlob", "at character 10: \"IfcSlob\" is not an IFC class"},
      {"IfcWal", "the nearest classes are IfcWall"},
  }));
  offer_as_seed(filter);
  CHECK_THROWS_WITH(picked(filter), Says(message));
}

TEST_CASE("a filter that matches nothing says so, with the nearest values") {
  CHECK_THAT(miss_of("material=concret"), Says("values of material are \"Concrete\", \"Plaster\""));
  CHECK_THAT(miss_of("Fire.\"Rating 1.2\">100"), Says("are 90, 30.5"));
  CHECK_THAT(miss_of("Fire.Ratng=1"), Says("the nearest names are \"Fire.Rating 1.2\""));
  CHECK_THAT(miss_of("IfcSlab + Name=n9"), Says("\"Name=n9\" matches nothing"));
}

TEST_CASE("filters are bounded in size, and regular expressions in time", "[limits]") {
  CHECK_THROWS_WITH(picked(std::string(100'001, 'a')), Says("limit of 100,000 bytes"));
  std::string many = "IfcWall";
  for (int i = 0; i < 101; ++i) many += ", Name=/a/";
  CHECK_THROWS_WITH(picked(many), Says("limit of 100 regular expressions"));
  const std::string name(50'000, 'a');
  const Scene scene{{{.solid = Sphere{1}, .name = name + "!"}, {.solid = Sphere{1}, .name = name}}};
  CHECK(select_elements(scene, "Name=/(a+)+$/") == std::vector{1});
}

TEST_CASE("elements that are built in code take filters and keys") {
  const Scene scene{
      {{.solid = Sphere{1}, .id = "a", .name = "Köln 1", .ifc_class = "IfcWallStandardCase"},
       {.solid = Sphere{2}, .id = "b", .ifc_class = "Robot", .storey = "Roof"}}};
  CHECK(select_elements(scene, "IfcWall, Name=/\\w+ \\d/") == std::vector{0});
  CHECK(select_elements(scene, "Robot, location=Roof, material=NULL") == std::vector{1});
  CHECK(column_of(scene, "storey") == "|Roof|");
}

TEST_CASE("a part that lacks a value has its whole's") {
  const Scene scene = model_of(layered_wall).scene;
  CHECK(column_of(scene, "material") == "Plaster|Concrete|Concrete|");
  CHECK(column_of(scene, "whole") == "n1|n1||");
  CHECK(column_of(scene, "Fire.Rating 1.2") == "90|90|30.5|");
  CHECK(column_of(scene, "Fire.\"Rating 1.2\"") == "90|90|30.5|");
  CHECK(key_values(scene, "Fire.Rating 1.2").codes == std::vector{1, 1, 0});
  CHECK_THROWS_WITH(key_values(scene, "colour"), Says("\"colour\" is no key"));
}

TEST_CASE("a key that no element has, and a broken reference, are told of") {
  const Scene scene =
      model_of(layered_wall + "#30=IFCRELDEFINESBYPROPERTIES('r',$,$,$,(#5),#77);").scene;
  std::string told;
  CHECK(key_values(scene, "Fire.Rating", [&](const std::string& line) {
          told += line;
        }).categories.empty());
  CHECK_THAT(told,
             Says("the nearest keys are \"Fire.Rating 1.2\"") && Says("model: #30") && Says("#77"));
}

TEST_CASE("properties are read from the file as it was loaded, or not at all") {
  const Scratch scratch;
  const std::string text = file_of(layered_wall);
  const Scene deleted = load(scratch.put("a.ifc", text)).scene;
  std::filesystem::remove(scratch / "a.ifc");
  CHECK(column_of(deleted, "whole") == "n1|n1||");

  const Scene asked = load(scratch.put("b.ifc", text)).scene;
  const Scene unasked = load(scratch / "b.ifc").scene;
  CHECK(column_of(asked, "whole") == "n1|n1||");
  scratch.put("b.ifc", "");
  CHECK(column_of(asked, "material") == "Plaster|Concrete|Concrete|");
  CHECK(select_elements(unasked, "IfcWall") == std::vector{0, 1});
  CHECK_THROWS_WITH(key_values(unasked, "material"), Says("b.ifc: the file has been overwritten"));
}

TEST_CASE("a whole with a body beside its parts counts once") {
  const std::string layers = product(2, "BUILDINGELEMENTPART", block("0,0,0", "4,0.1,3")) +
                             product(3, "BUILDINGELEMENTPART", block("0,0.1,0", "4,0.2,3")) +
                             parts_of(1, "#2,#3");
  const std::string pipe = product(9, "PIPESEGMENT", block("1,-1,1", "0.1,3,0.1"));

  const Scene twice = model_of(product(1, "WALL", block("0,0,0", "4,0.3,3")) + layers + pipe).scene;
  CHECK_THAT(sum_of(twice.subset({0, 1, 2}), "volume"), WithinAbs(3.6, 1e-6));
  CHECK(sum_of(twice.subset({0, 1, 2}), "count") == 2);
  const std::vector<Clash> clashes = twice.clashes();
  REQUIRE(clashes.size() == 2);
  CHECK((clashes[0].a == 2 && clashes[1].a == 1));
  CHECK(twice.clashes({.between = std::vector{0}}).size() == 1);

  // What its parts do not repeat is its own.
  const Scene taller = model_of(product(1, "WALL", block("0,0,0", "4,0.3,9")) + layers +
                                product(9, "PIPESEGMENT", block("1,-1,5", "0.1,3,0.1")))
                           .scene;
  CHECK_THAT(sum_of(taller.subset({0, 1, 2}), "volume"), WithinAbs(10.8, 1e-6));
  REQUIRE(taller.clashes().size() == 1);
  CHECK(taller.clashes()[0].a == 0);
}

TEST_CASE("a room's floor area is that of its plan") {
  const auto [item, area] = GENERATE(table<std::string, double>({
      {block("0,0,0", "4,3,2.5"), 12},
      {"[RIGHTCIRCULARCYLINDER(@<0,0,0>,3,2)]", 4 * std::numbers::pi},
      {"[RECTANGULARPYRAMID(@<0,0,0>,4,5,3)]", 20},
      {"[SPHERE(@<0,0,0>,2)]", 4 * std::numbers::pi},
  }));
  const Scene scene = model_of(product(1, "SPACE", item), {.include = {"IfcSpace"}}).scene;
  CHECK_THAT(sum_of(scene, "floor_area"), WithinRel(area, 1e-5));
}

}  // namespace ifcsdf::test
